import { countAtMost } from "../maths/bisect.js";

/**
 * Sorts the objects by which producers have them: objects with the same producers have the same routes.
 * A producer has a range of ids, or those with one remainder, so a table over ranges and remainders says it all.
 */
export interface Destinations {
  count: number;
  /** Where each range of ids starts, in ascending order. */
  starts: number[];
  modulus: number;
  /** The destination of each range and remainder. */
  table: number[];
}

export function destinationOf({ starts, modulus, table }: Destinations, object: number): number {
  return table[(countAtMost(starts, object) - 1) * modulus + (object % modulus)]!;
}
