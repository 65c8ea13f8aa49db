import type { Demand, Wanted } from "./demand.js";
import type { Region } from "./region.js";

/** The cache of each object that has one. */
export type Allocation = Map<Wanted, number>;

/** Fills a region's caches one object at a time. */
export class Packing {
  readonly allocation: Allocation = new Map();
  private readonly room: Float64Array;
  /** The caches that are not full, the most central first. */
  private open: number[];

  constructor(
    private readonly region: Region,
    demand: Demand,
  ) {
    this.room = Float64Array.from(region.isp.routers, (_, router) => region.isp.capacityOf(router));
    this.open = region.rankCaches(demand.requestsPerSecond);
  }

  /** Into the first of the caches that has room for it, if any has. */
  put(wanted: Wanted, caches: readonly number[] = this.open): void {
    const weight = this.region.weightOf(wanted.sizeBytes);
    const cache = caches.find((each) => this.room[each]! >= weight);
    if (cache === undefined) return;
    this.allocation.set(wanted, cache);
    this.room[cache]! -= weight;
    if (this.room[cache] === 0) this.open = this.open.filter((each) => each !== cache);
  }
}

/** The ranked method: the most popular objects go to the most central caches. */
export function packRanked(region: Region, demand: Demand): Allocation {
  const packing = new Packing(region, demand);
  for (const wanted of demand.wanted) packing.put(wanted);
  return packing.allocation;
}

/** Leaves objects where `held` has them, and gives each of the others the nearest cache to its own demand with room. */
export function packNearest(
  region: Region,
  demand: Demand,
  objects: readonly Wanted[],
  held: ReadonlyMap<number, { cache: number }> = new Map(),
): Allocation {
  const packing = new Packing(region, demand);
  for (const wanted of objects) {
    const cache = held.get(wanted.object)?.cache;
    if (cache !== undefined) packing.put(wanted, [cache]);
  }
  for (const wanted of objects) {
    if (!packing.allocation.has(wanted)) packing.put(wanted, wanted.byRouter && region.rankCaches(wanted.byRouter));
  }
  return packing.allocation;
}

/** The objects of each cache. */
export function contentsOf(allocation: Allocation): Map<number, Wanted[]> {
  const contents = new Map<number, Wanted[]>();
  for (const [wanted, cache] of allocation) {
    if (!contents.has(cache)) contents.set(cache, []);
    contents.get(cache)!.push(wanted);
  }
  return contents;
}
