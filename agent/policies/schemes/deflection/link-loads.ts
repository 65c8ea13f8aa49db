import { NS_PER_SECOND } from "../../../../shared/base/units.js";
import type { PathTree } from "../../../../shared/maths/graph.js";
import { byIngress, type Demand, type Wanted } from "./demand.js";
import { wireBitsOf } from "./objects.js";
import { type Allocation, contentsOf } from "./packing.js";
import type { Region } from "./region.js";

/** Sums of rates are rounded, and a link that is exactly full is not overloaded. */
const ROUNDING = 1e-9;

type Routes = Readonly<PathTree> & { exits?: readonly number[] };

/**
 * The Data rates that a demand puts on links, in bits per second. A channel is one direction of a link: the arcs come
 * first, each numbered as the Interests that ask for its Data cross it, and then the borders.
 */
export class LinkLoads {
  readonly capacities: Float64Array;
  /** Of the objects that have no place, which is the same wherever the others are. */
  readonly undeflected: Float64Array;
  private readonly ordinaryRoutes = new Map<number, Routes>();

  constructor(
    private readonly region: Region,
    private readonly demand: Demand,
    placed: readonly Wanted[],
  ) {
    const { links, borders } = region.isp;
    const media = [...links.flatMap((link) => [link, link]), ...borders];
    this.capacities = Float64Array.from(media, ({ bitsPerSecond }) => bitsPerSecond ?? Number.POSITIVE_INFINITY);
    this.undeflected = new Float64Array(media.length);

    const isPlaced = new Set(placed);
    const passedOver = demand.wanted.filter((wanted) => !isPlaced.has(wanted));
    const listedBits = this.bitsOf(demand.wanted);
    const unlistedBits = demand.bitsPerSecond.map((bits, router) => Math.max(0, bits - listedBits[router]!));
    for (const [routes, objects] of this.byRoutes(passedOver))
      this.carry(this.undeflected, routes, this.bitsOf(objects));
    // Where the unlisted objects come from is not known, so the listed ones stand as a sample of them.
    for (const [routes, { length }] of this.byRoutes(demand.wanted)) {
      const sample = unlistedBits.map((bits) => (bits * length) / demand.wanted.length);
      this.carry(this.undeflected, routes, sample);
    }
  }

  /** Adds what these objects cause if that cache has them. */
  addDeflected(loads: Float64Array, objects: readonly Wanted[], cache: number): void {
    const { isp } = this.region;
    this.carry(loads, isp.routesTowards(cache), this.bitsOf(objects));
    if (isp.catalog.freshness === undefined) return;
    // A copy that has gone stale is fetched again at the next request.
    const freshSeconds = isp.catalog.freshness / NS_PER_SECOND;
    for (const [routes, group] of this.byRoutes(objects)) {
      const bits = new Float64Array(isp.routers.length);
      for (const { sizeBytes, rate } of group) bits[cache]! += wireBitsOf(isp, sizeBytes) / (freshSeconds + 1 / rate);
      this.carry(loads, routes, bits);
    }
  }

  /** The channels that would carry more than they can. */
  overloaded(allocation: Allocation): number[] {
    const loads = this.undeflected.slice();
    for (const [cache, objects] of contentsOf(allocation)) this.addDeflected(loads, objects, cache);
    return [...loads.keys()].filter((channel) => loads[channel]! > this.capacities[channel]! * (1 + ROUNDING));
  }

  /** In the direction of its Data. */
  describe(channel: number): string {
    const { routers, links, borders } = this.region.isp;
    const border = borders[channel - 2 * links.length];
    if (!border) return `${routers[this.region.headOf(channel)]} to ${routers[this.region.headOf(channel ^ 1)]}`;
    return `${border.relation === "transit" ? "transit" : border.neighbourName} to ${routers[border.router]}`;
  }

  private bitsOf(objects: readonly Wanted[]): Float64Array {
    return byIngress(this.demand, objects, ({ sizeBytes }) => wireBitsOf(this.region.isp, sizeBytes));
  }

  private byRoutes(objects: readonly Wanted[]): Map<Routes, Wanted[]> {
    const { isp } = this.region;
    const groups = new Map<Routes, Wanted[]>();
    for (const wanted of objects) {
      const destination = isp.destinationOf(wanted.object);
      if (!this.ordinaryRoutes.has(destination)) this.ordinaryRoutes.set(destination, isp.routesTo(destination));
      const routes = this.ordinaryRoutes.get(destination)!;
      if (!groups.has(routes)) groups.set(routes, []);
      groups.get(routes)!.push(wanted);
    }
    return groups;
  }

  /** Sends each router's bits along the routes, which uses `bits` up. */
  private carry(loads: Float64Array, { arc, root, order, exits }: Routes, bits: Float64Array): void {
    for (let place = order.length - 1; place >= 0; place--) {
      const router = order[place]!;
      if (arc[router]! >= 0) {
        loads[arc[router]!]! += bits[router]!;
        bits[this.region.headOf(arc[router]!)]! += bits[router]!;
      } else {
        const exit = exits?.[root[router]!];
        if (exit !== undefined) loads[2 * this.region.isp.links.length + exit]! += bits[router]!;
      }
    }
  }
}
