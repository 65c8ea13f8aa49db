import { sumOf } from "../../results/statistics.js";

/** The chance of each rank, from the first. */
export function zipfShares(objects: number, alpha: number): number[] {
  const weights = Array.from({ length: objects }, (_, rank) => (rank + 1) ** -alpha);
  const total = sumOf(weights, Number);
  return weights.map((weight) => weight / total);
}

/** The share of misses when the most popular objects are held, each after its first request. */
export function topMissRatio(shares: readonly number[], slots: number, requests: number): number {
  const firstFetches = sumOf(shares.slice(0, slots), (share) => -Math.expm1(-share * requests));
  return sumOf(shares.slice(slots), Number) + firstFetches / requests;
}

/** Che's approximation: an LRU cache holds what was asked for within a time that just fills it. */
export function lruMissRatio(shares: readonly number[], slots: number): number {
  if (slots >= shares.length) return 0;
  // Newton's method from below. What is held is concave in the time, so it never overshoots.
  let time = 0;
  for (;;) {
    const missRatio = sumOf(shares, (share) => share * Math.exp(-share * time));
    const room = slots - sumOf(shares, (share) => -Math.expm1(-share * time));
    if (room < 1e-6) return missRatio;
    time += room / missRatio;
  }
}
