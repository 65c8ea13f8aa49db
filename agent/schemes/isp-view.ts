import { destinationOf } from "../../shared/destinations.js";
import type { PathTree } from "../../shared/graph.js";
import { firstNameOf, objectIdOf } from "../../shared/names.js";
import type { Border, InnerLink, Settings } from "../../shared/plan.js";
import { endsOf } from "../../shared/route-table.js";
import { TRACE_OBJECT, TRACE_ROUTER, TRACE_SIZE_BYTES, TRACE_STRIDE, TRACE_TIME_NS } from "../../shared/trace-block.js";
import { truncatedExponentialMean } from "../../shared/truncated-means.js";
import { NS_PER_SECOND } from "../../shared/units.js";
import type { Isp } from "../ndn/isp.js";
import { ObjectSizes } from "../workload/object-sizes.js";
import { Ranking } from "../workload/ranking.js";

/** Gives one block of the ISP's trace. */
export type ReadTraceBlock = (block: number) => Promise<Float64Array>;

/** Drawn demand, in which all routers share one popularity. */
export interface DrawnDemand {
  /** By router. */
  requestsPerSecond: Float64Array;
  /** From the most popular down, each with its share of the requests. */
  top: { object: number; sizeBytes: number; probability: number }[];
}

/** What an ISP's operator knows before the run: its map, its caches and its demand. Routers are known by index. */
export class IspView {
  constructor(
    private readonly isp: Isp,
    private readonly settings: Settings,
    private readonly readTraceBlock: ReadTraceBlock,
  ) {}

  get name(): string {
    return this.isp.plan.name;
  }

  get seed(): number {
    return this.settings.seed;
  }

  get catalog(): Readonly<Settings["catalog"]> {
    return this.settings.catalog;
  }

  /** How far apart the names of the catalogue's objects lie. Here, as in packets, an object is its first chunk's name. */
  get stride(): number {
    return this.settings.stride;
  }

  get forwarding(): Readonly<Settings["forwarding"]> {
    return this.settings.forwarding;
  }

  /** The routers' names. */
  get routers(): readonly string[] {
    return this.isp.plan.routerNames;
  }

  get links(): readonly Readonly<InnerLink>[] {
    return this.isp.plan.links;
  }

  /** The links that leave it. */
  get borders(): readonly Readonly<
    Pick<Border, "router" | "relation" | "neighbourName" | "delayNs" | "bitsPerSecond">
  >[] {
    return this.isp.plan.borders;
  }

  /** In packets or in bytes. */
  capacityOf(router: number): number {
    return this.isp.plan.caches.sizes[router]!;
  }

  /** Whether that capacity is in bytes. */
  countsBytes(router: number): boolean {
    const { policies, policyOf } = this.isp.plan.caches;
    return policies[policyOf[router]!]?.unit === "bytes";
  }

  /** The routes to a router. Arc `2 * l` leaves the `from` end of link `l`, and `2 * l + 1` its `to` end. */
  routesTowards(router: number): Readonly<PathTree> {
    return this.isp.fib.treeTowards(router);
  }

  /** Objects with one destination have the same ordinary routes. */
  destinationOf(object: number): number {
    return destinationOf(this.settings.destinations, objectIdOf(object, this.stride));
  }

  /** The ordinary routes. `exits` has the border at each root, and is empty if they end at the ISP's own producers. */
  routesTo(destination: number): Readonly<PathTree> & { exits: readonly number[] } {
    const { fib, plan } = this.isp;
    const ends = endsOf(plan.routes, destination);
    return { ...fib.treeOf(ends), exits: ends.exits };
  }

  /** The propagation delay along the route between two routers. */
  delayNs(from: number, to: number): number {
    const { arc }: PathTree = this.isp.fib.treeTowards(to);
    let delayNs = 0;
    for (let at = from; arc[at]! >= 0; at = this.isp.graph.head[arc[at]!]!)
      delayNs += this.links[arc[at]! >> 1]!.delayNs;
    return delayNs;
  }

  /** What its own consumers will ask for, flash crowds aside. Nothing for a trace, shot noise, or no demand. */
  drawnDemand(mostObjects: number): DrawnDemand | undefined {
    const { demand } = this.isp.plan;
    if (demand?.kind !== "synthetic") return undefined;
    const ranked = Ranking.of(demand, this.settings)?.top(mostObjects);
    if (!ranked) return undefined;
    const { arrivals, consumers, routers } = demand;
    const rate =
      arrivals.type === "exponential"
        ? 1 / truncatedExponentialMean(1 / demand.rate, arrivals.cap / NS_PER_SECOND)
        : demand.rate;
    const requestsPerSecond = new Float64Array(this.routers.length);
    for (const [place, router] of routers.entries()) requestsPerSecond[router] = consumers[place]! * rate;
    const sizes = new ObjectSizes(this.settings);
    const top = Array.from(ranked.objects, (object, place) => ({
      object: firstNameOf(object, this.stride),
      sizeBytes: sizes.bytesOf(object),
      probability: ranked.probabilities[place]!,
    }));
    return { requestsPerSecond, top };
  }

  get hasTrace(): boolean {
    return this.isp.plan.demand?.kind === "trace";
  }

  /** Shows each request of its trace that falls within the run, in order of time. For use in `setUp`. */
  async readTrace(visit: (router: number, object: number, sizeBytes: number, timeNs: number) => void): Promise<void> {
    const { demand } = this.isp.plan;
    if (demand?.kind !== "trace") return;
    const sizes = new ObjectSizes(this.settings);
    for (let place = 0; place < demand.blocks; place++) {
      const block = await this.readTraceBlock(place);
      for (let at = 0; at < block.length; at += TRACE_STRIDE) {
        const timeNs = block[at + TRACE_TIME_NS]!;
        if (timeNs >= this.settings.durationNs) return;
        const object = block[at + TRACE_OBJECT]!;
        const sizeBytes = block[at + TRACE_SIZE_BYTES]!;
        visit(
          block[at + TRACE_ROUTER]!,
          firstNameOf(object, this.stride),
          sizeBytes < 0 ? sizes.bytesOf(object) : sizeBytes,
          timeNs,
        );
      }
    }
  }
}
