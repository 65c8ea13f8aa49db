import { countAtMost } from "../../../../shared/maths/bisect.js";
import { hashKey, hashUniform, mix32 } from "../../../../shared/maths/random.js";
import type { Named } from "../../../contracts/placement.js";
import { Route } from "../../../contracts/route.js";
import { defineScheme, type Scheme, type SchemeRouter } from "../../../contracts/scheme.js";
import { NONE } from "../../../tables/record-pool.js";
import { costOfDeflection } from "../common/cost.js";
import { cachesOf, refuseCaches } from "./caches.js";
import type { Table } from "./directory.js";

/** With half the caches out of reach, one name in 2^16 is left without one. */
const MOST_HASHES = 16;

interface HashRanges {
  key: number;
  caches: number[];
  /** Where each cache's range ends. A range is as long as the cache is large. */
  ends: number[];
}

/**
 * Caching All Contents by Hashing: Barakat, Kalla, Saucez and Turletti, "Minimizing Bandwidth on Peering Links with
 * Deflection in Named Data Networking".
 */
export const cach = defineScheme({
  name: "cach",
  summary: "Deflects every Interest to the one cache that a hash of its name picks.",
  refuse: (_, isp) => refuseCaches(isp),
  cost: (_, load) => costOfDeflection(load),
  setUp(_, isp): HashRanges {
    const caches = cachesOf(isp);
    const ends: number[] = [];
    for (const router of caches) ends.push((ends.at(-1) ?? 0) + isp.capacityOf(router));
    return { key: hashKey(isp.seed, "cach", isp.name), caches, ends };
  },
  create: (_, router, ranges) => new Cach(router, ranges),
});

export class Cach implements Scheme {
  constructor(
    private readonly router: SchemeRouter,
    private readonly ranges: HashRanges,
  ) {}

  start(): void {
    const { store, index } = this.router;
    for (const { name } of this.router.store?.entries() ?? []) if (this.cacheOf(name) !== index) store!.drop(name);
  }

  route({ name }: Named): number {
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
  private cacheOf(name: number): number {
    const { key, caches, ends } = this.ranges;
    if (caches.length === 0) return NONE;
    for (let hashes = 0; hashes < MOST_HASHES; hashes++) {
      const cache = caches[countAtMost(ends, hashUniform(mix32(key + hashes), name) * ends[ends.length - 1]!)]!;
      if (this.router.canReach(cache)) return cache;
    }
    return NONE;
  }
}
