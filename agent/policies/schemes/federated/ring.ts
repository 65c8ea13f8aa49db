import { hashKey, hashUniform } from "../../../../shared/maths/random.js";
import { meanSizeBytes } from "../../../../shared/scenario/workload.js";
import type { IspView } from "../../../contracts/isp-view.js";
import type { SchemeRouter } from "../../../contracts/scheme.js";
import { NONE } from "../../../tables/record-pool.js";
import { POSITION_BITS, POSITIONS } from "./fingerprints.js";

/** For a cache of the mean size. Its share of the names is then right to about 4%. */
const POINTS_PER_CACHE = 512;
const MOST_POINTS = 2 ** 21;
/** Above any router's index. */
const ROUTERS = 2 ** 21;
const NO_ROUTERS: readonly number[] = [];

/** In packets. For a store sized in bytes, they are taken to have the catalogue's mean size. */
export function packetsAt(router: number, isp: IspView): number {
  const { size, chunk = Number.POSITIVE_INFINITY } = isp.catalog;
  return isp.capacityOf(router) / (isp.countsBytes(router) ? Math.max(1, Math.min(chunk, meanSizeBytes(size))) : 1);
}

/**
 * Consistent hashing, after Karger and others: each cache has points on a ring, as many as it is large, and a name's home
 * is the cache with the next point. So a cache that goes, comes or grows moves only its own share of the names.
 */
export class Ring {
  /** Of all caches, in packets. */
  readonly capacity: number;
  /** Each point's position and then its router, in the order of the ring. */
  private readonly points: Int32Array;
  /** For each stretch of the ring, the first point in it or after it. */
  private readonly firstPoints: Int32Array;
  private readonly stretchBits: number;
  private readonly caches: number[];

  constructor(isp: IspView) {
    const capacities = isp.routers.map((_, router) => packetsAt(router, isp));
    this.capacity = capacities.reduce((sum, capacity) => sum + capacity);
    this.caches = [...capacities.keys()].filter((router) => capacities[router]! > 0);
    const wanted = Math.min(MOST_POINTS, POINTS_PER_CACHE * this.caches.length);
    const points = capacities.flatMap((capacity, router) => {
      const key = hashKey(isp.seed, "federated", isp.name, isp.routers[router]!);
      const length = Math.ceil((wanted * capacity) / this.capacity);
      return Array.from({ length }, (_, point) => Math.floor(hashUniform(key, point) * POSITIONS) * ROUTERS + router);
    });
    this.points = new Int32Array(2 * points.length);
    for (const [place, point] of Float64Array.from(points).sort().entries())
      this.points.set([Math.floor(point / ROUTERS), point % ROUTERS], 2 * place);

    this.stretchBits = POSITION_BITS - (31 - Math.clz32(points.length));
    this.firstPoints = new Int32Array(POSITIONS >> this.stretchBits);
    for (let stretch = 0, at = 0; stretch < this.firstPoints.length; stretch++) {
      while (at < this.points.length && this.points[at]! < stretch << this.stretchBits) at += 2;
      this.firstPoints[stretch] = at;
    }
  }

  /** The first cache from the position on that the router can reach, and that is none of the name's `producers`; or -1. */
  homeOf(position: number, from: Pick<SchemeRouter, "canReach">, producers: readonly number[] = NO_ROUTERS): number {
    const { points, caches } = this;
    if (producers.length >= caches.length && caches.every((cache) => producers.includes(cache))) return NONE;
    let at = this.firstPoints[position >> this.stretchBits]!;
    while (at < points.length && points[at]! < position) at += 2;
    for (let tried = 0; tried < points.length; tried += 2, at += 2) {
      if (at === points.length) at = 0;
      if (from.canReach(points[at + 1]!) && !producers.includes(points[at + 1]!)) return points[at + 1]!;
    }
    return NONE;
  }
}
