import { type Random, randomStream } from "../../shared/random.js";
import { RouterCounts } from "../../shared/report.js";
import type { Placement, RouterView } from "../placement/placement.js";
import { NONE } from "../tables/record-pool.js";
import type { ContentStore } from "./content-store.js";
import type { Face as AnyFace } from "./face.js";
import type { Isp } from "./isp.js";

export type Face = AnyFace<Router>;

/** The state of one router. The forwarder is what acts on it. */
export class Router implements RouterView {
  readonly counts = new RouterCounts();
  /** Both are absent where the router has no room for a cache. */
  store: ContentStore | undefined = undefined;
  placement: Placement | undefined = undefined;
  pitEntries = 0;
  /** The face of its consumers. */
  applicationFace = NONE;
  private stream: Random | undefined = undefined;

  /** `id` counts the agent's routers, and `index` those of the ISP. */
  constructor(
    readonly id: number,
    readonly isp: Isp,
    readonly index: number,
  ) {}

  get name(): string {
    return `${this.isp.plan.name}/${this.isp.plan.routerNames[this.index]}`;
  }

  random(): number {
    this.stream ??= randomStream(this.isp.seed, "policy", this.name);
    return this.stream();
  }
}
