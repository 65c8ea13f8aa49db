/** A ratio of nothing is 0. */
export function ratio(part: number, whole: number): number {
  return whole === 0 ? 0 : part / whole;
}

export function sumOf<T>(items: readonly T[], figure: (item: T) => number): number {
  return items.reduce((sum, item) => sum + figure(item), 0);
}

/** The mean, and the standard deviation of the values themselves. */
export function meanAndDeviation(values: readonly number[]): [number, number] {
  const mean = ratio(sumOf(values, Number), values.length);
  const squares = sumOf(values, (value) => (value - mean) * (value - mean));
  return [mean, Math.sqrt(ratio(squares, values.length))];
}
