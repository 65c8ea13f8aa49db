import { countAtMost } from "../../../../shared/maths/bisect.js";
import { hashKey, hashUniform, mix32 } from "../../../../shared/maths/random.js";
import type { IspView } from "../../../contracts/isp-view.js";
import type { Named, PassingInterest } from "../../../contracts/placement.js";
import { Route } from "../../../contracts/route.js";
import type { Scheme, SchemeRouter } from "../../../contracts/scheme.js";
import { NONE } from "../../../tables/record-pool.js";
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

  /** A name whose cache is out of reach is hashed again, so a failure moves no other name. */
  protected cacheOf(name: number): number {
    const { key, caches, ends } = this.ranges;
    if (caches.length === 0) return NONE;
    for (let hashes = 0; hashes < MOST_HASHES; hashes++) {
      const cache = caches[countAtMost(ends, hashUniform(mix32(key + hashes), name) * ends[ends.length - 1]!)]!;
      if (this.router.canReach(cache)) return cache;
    }
    return NONE;
  }
}
