import { betweenness } from "../../shared/betweenness.js";
import { Graph } from "../../shared/graph.js";
import type { IspPlan, Settings } from "../../shared/plan.js";
import type { Clock } from "../engine/clock.js";
import type { Distributions } from "../metrics/distributions.js";
import { NONE } from "../tables/record-pool.js";
import type { ControlPlane } from "./control-plane.js";
import { Fib } from "./fib.js";

/** What all of an agent's routers use. */
export interface Surroundings {
  settings: Settings;
  clock: Clock;
  control: ControlPlane;
}

/** What the routers of one ISP have in common: its map, and what follows from it. */
export class Isp {
  readonly graph: Graph;
  readonly fib: Fib;
  /** The agent's id for each router, and for the face of each arc and border; -1 for those of other agents. */
  readonly routerIds: Int32Array;
  readonly arcFaces: Int32Array;
  readonly borderFaces: Int32Array;
  private centrality: Float64Array | undefined = undefined;

  constructor(
    readonly plan: IspPlan,
    readonly surroundings: Surroundings,
    readonly distributions: Distributions,
  ) {
    this.graph = new Graph(plan.routerNames.length, plan.links);
    this.routerIds = new Int32Array(plan.routerNames.length).fill(NONE);
    this.arcFaces = new Int32Array(2 * plan.links.length).fill(NONE);
    this.borderFaces = new Int32Array(plan.borders.length).fill(NONE);
    this.fib = new Fib(plan, surroundings.settings.destinations, this.graph, this.arcFaces, this.borderFaces);
  }

  betweennessOf(router: number): number {
    this.centrality ??= betweenness(this.graph);
    return this.centrality[router]!;
  }
}
