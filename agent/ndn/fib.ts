import { type Destinations, destinationOf } from "../../shared/destinations.js";
import type { Graph, PathTree } from "../../shared/graph.js";
import { type IspPlan, rootsOf } from "../../shared/plan.js";
import type { Packet } from "../engine/packet.js";
import { NONE } from "../tables/record-pool.js";

/** The next hop at a router whose own producer has the Data. */
export const PRODUCER = -2;

interface Routes {
  nextHop: Int32Array;
  /** The links to the producer, or out of the ISP. */
  length: Int32Array;
}

/** The forwarding tables of one ISP's routers. A tree of routes is built when something is first sent along it. */
export class Fib {
  private readonly byDestination: (Routes | undefined)[] = [];
  private readonly byRouter = new Map<number, PathTree>();

  constructor(
    private readonly plan: IspPlan,
    private readonly destinations: Destinations,
    private readonly graph: Graph,
    private readonly arcFaces: Int32Array,
    private readonly borderFaces: Int32Array,
  ) {}

  /** The face that leads from a router to the nearest exit or producer for the Interest; or `PRODUCER`, or -1. */
  nextHop(router: number, interest: Packet): number {
    return this.routesFor(interest).nextHop[router]!;
  }

  /** The links on that route, the one that leaves the ISP included. */
  routeLength(router: number, interest: Packet): number {
    return this.routesFor(interest).length[router]!;
  }

  nextHopTowards(router: number, target: number): number {
    const arc = this.treeTowards(target).arc[router]!;
    return arc === NONE ? NONE : this.arcFaces[arc]!;
  }

  treeTowards(target: number): PathTree {
    let tree = this.byRouter.get(target);
    if (tree === undefined) {
      if (this.plan.routerNames[target] === undefined)
        throw new RangeError(`${this.plan.name} has no router ${target}.`);
      tree = this.graph.treeTowards([target]);
      this.byRouter.set(target, tree);
    }
    return tree;
  }

  private routesFor(interest: Packet): Routes {
    const { destinations } = this;
    const destination = destinations.count === 1 ? 0 : destinationOf(destinations, interest.name - interest.chunk);
    return this.byDestination[destination] ?? this.build(destination);
  }

  private build(destination: number): Routes {
    const { exits } = this.plan.routes[destination]!;
    const { arc, root, order } = this.graph.treeTowards(rootsOf(this.plan, destination));
    const routes = { nextHop: new Int32Array(arc.length).fill(NONE), length: new Int32Array(arc.length) };
    for (const router of order) {
      const exit = exits[root[router]!];
      if (arc[router] !== NONE) {
        routes.nextHop[router] = this.arcFaces[arc[router]!]!;
        routes.length[router] = routes.length[this.graph.head[arc[router]!]!]! + 1;
      } else {
        routes.nextHop[router] = exit === undefined ? PRODUCER : this.borderFaces[exit]!;
        routes.length[router] = exit === undefined ? 0 : 1;
      }
    }
    this.byDestination[destination] = routes;
    return routes;
  }
}
