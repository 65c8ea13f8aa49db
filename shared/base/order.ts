/** What to sort by, the first place first. Keys that are compared hold the same type in each place. */
export type SortKey = readonly (string | number)[];

export function compareKeys(a: SortKey, b: SortKey): number {
  const place = a.findIndex((part, place) => part !== b[place]);
  return place < 0 ? 0 : a[place]! < b[place]! ? -1 : 1;
}

/** With a key that covers all that the items say, the order in which they were written decides nothing. */
export function sortedBy<T>(items: readonly T[], keyOf: (item: T) => SortKey): T[] {
  return items
    .map((item) => ({ item, key: keyOf(item) }))
    .sort((a, b) => compareKeys(a.key, b.key))
    .map(({ item }) => item);
}
