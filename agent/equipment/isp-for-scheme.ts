import { NS_PER_SECOND } from "../../shared/base/units.js";
import type { PathTree } from "../../shared/maths/graph.js";
import { truncatedExponentialMean } from "../../shared/maths/truncated-means.js";
import { destinationOf } from "../../shared/plan/destinations.js";
import { firstNameOf, objectIdOf } from "../../shared/plan/names.js";
import type { InnerLink, Settings } from "../../shared/plan/plan.js";
import { endsOf } from "../../shared/plan/route-table.js";
import {
  TRACE_OBJECT,
  TRACE_ROUTER,
  TRACE_SIZE_BYTES,
  TRACE_STRIDE,
  TRACE_TIME_NS,
} from "../../shared/plan/trace-block.js";
import { groupsOf } from "../../shared/scenario/workload.js";
import type { DrawnDemand, IspView } from "../contracts/isp-view.js";
import type { Isp } from "../ndn/routers/isp.js";
import { ObjectSizes } from "../workload/object-sizes.js";
import { Ranking } from "../workload/ranking.js";

/** Gives one block of the ISP's trace. */
export type ReadTraceBlock = (block: number) => Promise<Float64Array>;

/** Shows an ISP to its scheme, and to the replacement policies that are set up. */
export class IspForScheme implements IspView {
  readonly hasGroups: boolean;

  constructor(
    private readonly isp: Isp,
    private readonly settings: Settings,
    private readonly readTraceBlock: ReadTraceBlock,
  ) {
    this.hasGroups = groupsOf(isp.plan.demand).length > 1;
  }

  get name(): string {
    return this.isp.plan.name;
  }

  get seed(): number {
    return this.settings.seed;
  }

  get catalog(): Readonly<Settings["catalog"]> {
    return this.settings.catalog;
  }

  get stride(): number {
    return this.settings.stride;
  }

  get forwarding(): Readonly<Settings["forwarding"]> {
    return this.settings.forwarding;
  }

  get warmupNs(): number {
    return this.settings.warmupNs;
  }

  get routers(): readonly string[] {
    return this.isp.plan.routerNames;
  }

  get links(): readonly Readonly<InnerLink>[] {
    return this.isp.plan.links;
  }

  get borders(): IspView["borders"] {
    return this.isp.plan.borders;
  }

  largestWindow(): number {
    const { window } = this.settings.transfer;
    return typeof window === "number" ? window : window.max;
  }

  capacityOf(router: number): number {
    return this.isp.plan.caches.sizes[router]!;
  }

  countsBytes(router: number): boolean {
    const { policies, policyOf } = this.isp.plan.caches;
    return policies[policyOf[router]!]?.unit === "bytes";
  }

  isBorderUp(border: number): boolean {
    return !this.isp.downBorders.includes(border);
  }

  routesTowards(router: number): Readonly<PathTree> {
    return this.isp.fib.treeTowards(router);
  }

  destinationOf(object: number): number {
    return destinationOf(this.settings.destinations, objectIdOf(object, this.stride));
  }

  routesTo(destination: number): Readonly<PathTree> & { exits: readonly number[] } {
    const { fib, plan } = this.isp;
    const ends = endsOf(plan.routes, destination);
    return { ...fib.treeOf(ends), exits: ends.exits };
  }

  isFree(object: number): boolean {
    const { routes, borders } = this.isp.plan;
    const { producers, exits } = endsOf(routes, this.destinationOf(object));
    // All of a route's exits lead to the same kind of neighbour, or to providers and transit.
    const relation = borders[exits[0] ?? -1]?.relation;
    return producers.length > 0 || relation === "customer" || relation === "peer";
  }

  producersOf(object: number): readonly number[] {
    return endsOf(this.isp.plan.routes, this.destinationOf(object)).producers;
  }

  get wasPreloaded(): boolean {
    return this.isp.wasPreloaded;
  }

  delayNs(from: number, to: number): number {
    const { arc }: PathTree = this.isp.fib.treeTowards(to);
    let delayNs = 0;
    for (let at = from; arc[at]! >= 0; at = this.isp.graph.head[arc[at]!]!)
      delayNs += this.links[arc[at]! >> 1]!.delayNs;
    return delayNs;
  }

  drawnDemand(mostObjects: number): DrawnDemand | undefined {
    const [demand, another] = groupsOf(this.isp.plan.demand);
    if (!demand || another || demand.think !== undefined) return undefined;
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
