import { countAtMost } from "../../../../shared/maths/bisect.js";
import { hashKey, hashUniform, mix32 } from "../../../../shared/maths/random.js";
import type { IspView } from "../../../contracts/isp-view.js";
import type { Named, PassingInterest } from "../../../contracts/placement.js";
import { Route } from "../../../contracts/route.js";
import type { Scheme, SchemeRouter } from "../../../contracts/scheme.js";
import { NONE } from "../../../tables/record-pool.js";
import { producersOfName } from "../common/producers.js";
import { cachesOf } from "./caches.js";
import type { Table } from "./directory.js";

/** With half the caches out of reach, one name in 2^16 is left without one. */
const MOST_HASHES = 16;

export interface HashRanges {
  key: number;
  caches: number[];
  /** Where each cache's range ends. A range is as long as the cache is large. */
  ends: number[];
}

export function hashRanges(isp: IspView): HashRanges {
  const caches = cachesOf(isp);
  const ends: number[] = [];
  for (const router of caches) ends.push((ends.at(-1) ?? 0) + isp.capacityOf(router));
  return { key: hashKey(isp.seed, "cach", isp.name), caches, ends };
}

/**
 * A name is hashed again if its cache is out of reach, so a failure moves no other name; and if that is the router of
 * its producer, which would not cache it.
 */
export function hashedCache(
  name: number,
  { key, caches, ends }: HashRanges,
  isp: IspView,
  from?: Pick<SchemeRouter, "canReach">,
): number {
  if (caches.length === 0) return NONE;
  const producers = producersOfName(name, isp);
  for (let hashes = 0; hashes < MOST_HASHES; hashes++) {
    const cache = caches[countAtMost(ends, hashUniform(mix32(key + hashes), name) * ends[ends.length - 1]!)]!;
    if (from?.canReach(cache) !== false && !producers.includes(cache)) return cache;
  }
  return NONE;
}

/** Symmetric hash routing: the name's cache fetches what it misses. */
export class Hashing implements Scheme {
  constructor(
    protected readonly router: SchemeRouter,
    private readonly ranges: HashRanges,
  ) {}

  start(): void {
    const { store, index } = this.router;
    for (const { name } of this.router.store?.entries() ?? []) if (this.cacheOf(name) !== index) store!.drop(name);
  }

  route({ name }: PassingInterest): number {
    const cache = this.cacheOf(name);
    return cache === NONE ? Route.direct : Route.towards(cache);
  }

  shouldStore({ name }: Named): boolean {
    return this.cacheOf(name) === this.router.index;
  }

  /** A hash has no rows, so this shows the names that it has brought here. */
  table(most: number): Table {
    const entries = this.router.store?.entries() ?? [];
    return { size: entries.length, rows: entries.slice(0, most).map(({ name }) => ({ name, at: this.router.name })) };
  }

  protected cacheOf(name: number): number {
    return hashedCache(name, this.ranges, this.router.isp, this.router);
  }
}
