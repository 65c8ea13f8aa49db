import { NS_PER_MS } from "../../../shared/base/units.js";
import type { StrategyNeeds } from "../../../shared/scenario/policy.js";
import type { NextHop } from "../../contracts/strategy.js";
import type { Packet } from "../../engine/packet.js";
import type { Fib } from "../tables/fib.js";
import { type Face as AnyFace, Beyond } from "./face.js";
import type { Isp } from "./isp.js";

/** What next hops need of their router. */
export interface HopOwner {
  readonly isp: Isp;
  readonly index: number;
  readonly applicationFace: number;
  readonly nowNs: number;
}
type Face = AnyFace<HopOwner>;

/** Shows a face to a strategy. */
export class Hop implements NextHop {
  constructor(
    readonly link: Face,
    readonly cost: number,
    readonly isLoopFree: boolean,
  ) {}

  get face(): number {
    return this.link.id - this.link.router.applicationFace;
  }

  get to(): string {
    const { border, port, router } = this.link;
    const { plan, graph } = router.isp;
    if (border) return plan.borders[border.place]!.neighbourName || "origin";
    return `${plan.name}/${plan.routerNames[graph.head[port - plan.firstPort]!]}`;
  }

  get leavesIsp(): boolean {
    return this.link.beyond !== Beyond.SameIsp;
  }

  get delayNs(): number {
    return this.link.delayNs;
  }

  get bitsPerSecond(): number {
    return this.link.transmitter?.bitsPerSecond ?? Number.POSITIVE_INFINITY;
  }

  get queueNs(): number {
    return this.link.transmitter?.waitNs(this.link.router.nowNs) ?? 0;
  }
}

/** One router's hops for the Interests that have one way. */
interface Way {
  nextHops: readonly Hop[];
  neighbours: readonly Hop[];
}

/** The next hops that one router shows its strategy. They are made when first asked for, and again after routes change. */
export class NextHops {
  private fib: Fib | undefined = undefined;
  private ways: (Way | undefined)[] = [];

  constructor(
    private readonly router: HopOwner,
    private readonly faces: readonly Face[],
    private readonly shown: StrategyNeeds["nextHops"],
  ) {}

  of(interest: Packet): Way {
    const { fib } = this.router.isp;
    if (fib !== this.fib) [this.fib, this.ways] = [fib, []];
    const way = fib.wayOf(interest);
    this.ways[way] ??= this.build(fib, interest);
    return this.ways[way];
  }

  private build(fib: Fib, interest: Packet): Way {
    const { shown, router, faces } = this;
    const hops = fib
      .choices(router.index, interest, shown === "all")
      .map(({ face, cost, isLoopFree }) => new Hop(faces[face]!, cost / NS_PER_MS, isLoopFree));
    return {
      nextHops: shown === "best" ? hops.slice(0, 1) : hops.filter(({ cost }) => Number.isFinite(cost)),
      neighbours: shown === "all" ? hops.filter(({ leavesIsp }) => !leavesIsp) : [],
    };
  }
}
