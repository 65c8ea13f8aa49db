import { Graph } from "../../shared/graph.js";
import type { IspPlan } from "../../shared/plan.js";
import { NONE } from "../tables/record-pool.js";
import { Fib } from "./fib.js";

/** What the routers of one ISP have in common: its map, and the routes that follow from it. */
export class Isp {
  readonly graph: Graph;
  readonly fib: Fib;
  /** The agent's id for each router, and for the face of each arc and border; -1 for those of other agents. */
  readonly routerIds: Int32Array;
  readonly arcFaces: Int32Array;
  readonly borderFaces: Int32Array;

  constructor(
    readonly plan: IspPlan,
    readonly seed: number,
  ) {
    this.graph = new Graph(plan.routerNames.length, plan.links);
    this.routerIds = new Int32Array(plan.routerNames.length).fill(NONE);
    this.arcFaces = new Int32Array(2 * plan.links.length).fill(NONE);
    this.borderFaces = new Int32Array(plan.borders.length).fill(NONE);
    this.fib = new Fib(plan, this.graph, this.arcFaces, this.borderFaces);
  }
}
