/** A name, and the share of an ISP's requests that ask for it. */
export interface Item {
  readonly name: number;
  readonly share: number;
}

/** Shares are sums of fractions, so one that should lie on a bound may miss it by this much. */
export const ROUNDING = 1e-12;

export function mostPopularFirst(items: Item[]): Item[] {
  return items.sort((a, b) => b.share - a.share || a.name - b.name);
}

/** Takes each item in turn that does not overshoot `share ± tolerance`, until their sum is within it. */
export function bundle(
  items: readonly Item[],
  share: number,
  tolerance: number,
): { items: Item[]; share: number; fits: boolean } {
  const taken = [];
  let sum = 0;
  for (const item of items) {
    if (sum + item.share > share + tolerance + ROUNDING) continue;
    taken.push(item);
    sum += item.share;
    if (sum >= share - tolerance - ROUNDING) return { items: taken, share: sum, fits: true };
  }
  return { items: taken, share: sum, fits: false };
}
