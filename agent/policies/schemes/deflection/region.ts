import type { IspView } from "../../../contracts/isp-view.js";
import { cachesOf } from "./caches.js";
import { sum } from "./demand.js";
import { weightOf } from "./objects.js";

/** Routers that can reach each other: the whole ISP, unless something has failed. */
export class Region {
  readonly routers: ReadonlySet<number>;
  readonly caches: readonly number[];
  /** Of all its caches together. */
  readonly capacity: number;
  private readonly countsBytes: boolean;
  /** For each cache, the delay to it from every router. */
  private readonly delaysNs = new Map<number, Float64Array>();

  /** By router, what `make` gives for its region. */
  static forEachRouter<T>(isp: IspView, make: (region: Region) => T): T[] {
    const caches = cachesOf(isp);
    const made = Array.from(isp.routers, (): T | undefined => undefined);
    for (const router of isp.routers.keys()) {
      if (made[router] !== undefined) continue;
      const region = new Region(isp, router, caches);
      const value = make(region);
      for (const member of region.routers) made[member] = value;
    }
    return made as T[];
  }

  private constructor(
    readonly isp: IspView,
    readonly firstRouter: number,
    allCaches: readonly number[],
  ) {
    this.routers = new Set(isp.routesTowards(firstRouter).order);
    this.caches = allCaches.filter((cache) => this.routers.has(cache));
    this.capacity = sum(this.caches.map((cache) => isp.capacityOf(cache)));
    this.countsBytes = this.caches.some((cache) => isp.countsBytes(cache));
    for (const cache of this.caches) {
      const { arc, order } = isp.routesTowards(cache);
      const delaysNs = new Float64Array(arc.length);
      for (const router of order.subarray(1)) {
        delaysNs[router] = delaysNs[this.headOf(arc[router]!)]! + isp.links[arc[router]! >> 1]!.delayNs;
      }
      this.delaysNs.set(cache, delaysNs);
    }
  }

  weightOf(sizeBytes: number): number {
    return weightOf(this.isp, sizeBytes, this.countsBytes);
  }

  /** The router that an arc leads to. */
  headOf(arc: number): number {
    const { from, to } = this.isp.links[arc >> 1]!;
    return arc & 1 ? from : to;
  }

  /** The delays from the routers to a cache, each times that router's weight. */
  delayNs(weights: Float64Array | Map<number, number>, cache: number): number {
    const delaysNs = this.delaysNs.get(cache)!;
    let total = 0;
    weights.forEach((weight: number, router: number) => {
      total += weight * delaysNs[router]!;
    });
    return total;
  }

  /** From the least such delay to the greatest, ties by name. */
  rankCaches(weights: Float64Array | Map<number, number>): number[] {
    return this.caches
      .map((cache) => ({ cache, delayNs: this.delayNs(weights, cache) }))
      .sort((a, b) => a.delayNs - b.delayNs)
      .map(({ cache }) => cache);
  }

  longestDelayNs(cache: number): number {
    return this.delaysNs.get(cache)!.reduce((a, b) => Math.max(a, b));
  }
}
