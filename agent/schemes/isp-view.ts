import type { PathTree } from "../../shared/graph.js";
import type { Border, InnerLink, Settings } from "../../shared/plan.js";
import type { Isp } from "../ndn/isp.js";

/** Gives one block of the ISP's trace. */
export type ReadTraceBlock = (block: number) => Promise<Float64Array>;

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

  /** The propagation delay along the route between two routers. */
  delayNs(from: number, to: number): number {
    const { arc }: PathTree = this.isp.fib.treeTowards(to);
    let delayNs = 0;
    for (let at = from; arc[at]! >= 0; at = this.isp.graph.head[arc[at]!]!)
      delayNs += this.links[arc[at]! >> 1]!.delayNs;
    return delayNs;
  }
}
