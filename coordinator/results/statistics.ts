import type { Spread } from "../../shared/results/tally.js";

/** A ratio of nothing is 0. */
export function ratio(part: number, whole: number): number {
  return whole === 0 ? 0 : part / whole;
}

export function sumOf<T>(items: readonly T[], figure: (item: T) => number): number {
  return items.reduce((sum, item) => sum + figure(item), 0);
}

export function spreadOf(values: readonly number[]): Spread {
  const sum = sumOf(values, Number);
  const mean = ratio(sum, values.length);
  return { count: values.length, sum, squares: sumOf(values, (value) => (value - mean) * (value - mean)) };
}

/** The mean of all the parts' values, and the standard deviation of the values themselves. */
export function meanAndDeviation(parts: readonly Spread[]): [number, number] {
  const count = sumOf(parts, (part) => part.count);
  const mean = ratio(
    sumOf(parts, (part) => part.sum),
    count,
  );
  const squares = sumOf(parts, (part) => {
    const distance = ratio(part.sum, part.count) - mean;
    return part.squares + part.count * (distance * distance);
  });
  return [mean, Math.sqrt(ratio(squares, count))];
}
