import type { Graph } from "../../shared/graph.js";
import type { IspPlan } from "../../shared/plan.js";
import { NONE } from "../tables/record-pool.js";

/** The forwarding tables of one ISP's routers. A tree of routes is built when something is first sent along it. */
export class Fib {
  private towardsExit: Int32Array | undefined = undefined;

  constructor(
    private readonly plan: IspPlan,
    private readonly graph: Graph,
    private readonly arcFaces: Int32Array,
    private readonly borderFaces: Int32Array,
  ) {}

  /** The face that leads from a router to its nearest exit, or -1. */
  nextHop(router: number): number {
    this.towardsExit ??= this.buildTree();
    return this.towardsExit[router]!;
  }

  private buildTree(): Int32Array {
    const { exits, borders } = this.plan;
    const tree = this.graph.treeTowards(exits.map((border) => borders[border]!.router));
    return tree.arc.map((arc, router) => {
      if (arc !== NONE) return this.arcFaces[arc]!;
      return tree.root[router] === NONE ? NONE : this.borderFaces[exits[tree.root[router]!]!]!;
    });
  }
}
