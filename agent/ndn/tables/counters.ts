/** A router, as far as the counters of its policies go. */
export interface Counting {
  readonly isMeasuring: boolean;
  counters: Map<string, number> | undefined;
}

/** Nothing is counted while the run warms up. */
export function countAt(router: Counting, counter: string, amount: number): void {
  if (!router.isMeasuring) return;
  router.counters ??= new Map();
  router.counters.set(counter, (router.counters.get(counter) ?? 0) + amount);
}
