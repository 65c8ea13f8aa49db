import type { Graph, PathTree } from "../../shared/maths/graph.js";
import { destinationOf } from "../../shared/plan/destinations.js";
import { objectIdOf } from "../../shared/plan/names.js";
import type { IspPlan, Settings } from "../../shared/plan/plan.js";
import { type RouteEnds, rootsOf } from "../../shared/plan/route-table.js";
import type { Packet } from "../engine/packet.js";
import { NONE } from "../tables/record-pool.js";

/** The next hop at a router whose own producer has the Data. */
export const PRODUCER = -2;

const producerHop = ({ vacated }: RouteEnds, router: number): number => (vacated?.includes(router) ? NONE : PRODUCER);

interface Routes {
  nextHop: Int32Array;
  /** The links to the producer, or out of the ISP. */
  length: Int32Array;
  /** Built only for the strategies that use them. */
  equalCost?: number[][];
}

/** The forwarding tables of one ISP's routers. A tree of routes is built when something is first sent along it. */
export class Fib {
  private readonly byWay: (Routes | undefined)[] = [];
  private byRouter: (PathTree | undefined)[] = [];

  constructor(
    private readonly plan: IspPlan,
    private readonly settings: Settings,
    private readonly graph: Graph,
    private readonly arcFaces: Int32Array,
    private readonly borderFaces: Int32Array,
    /** The links that routing knows to be down. */
    private readonly downLinks?: ReadonlySet<number>,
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
    let tree = this.byRouter[target];
    if (tree === undefined) {
      if (this.plan.routerNames[target] === undefined)
        throw new RangeError(`${this.plan.name} has no router ${target}.`);
      tree = this.graph.treeTowards([target], this.downLinks);
      if (this.byRouter.length === 0) this.byRouter = Array.from({ length: this.graph.nodes });
      this.byRouter[target] = tree;
    }
    return tree;
  }

  /** All faces that are as good as `nextHop`, which is the first. */
  equalCostHops(router: number, interest: Packet): number[] {
    const routes = this.routesFor(interest);
    routes.equalCost ??= this.findEqualCost(this.wayOf(interest), routes);
    return routes.equalCost[router]!;
  }

  /** Whether the Interest's route costs the ISP nothing: it ends inside, or leaves towards a customer or a sibling. */
  isFree(interest: Packet): boolean {
    const { borders, routes } = this.plan;
    return routes.ways[this.wayOf(interest)]!.exits.every((exit) =>
      ["customer", "sibling"].includes(borders[exit]!.relation),
    );
  }

  private wayOf({ name, chunk }: Packet): number {
    const { destinations, stride } = this.settings;
    if (destinations.count === 1) return 0;
    return this.plan.routes.wayOf[destinationOf(destinations, objectIdOf(name - chunk, stride))]!;
  }

  private routesFor(interest: Packet): Routes {
    const way = this.wayOf(interest);
    return this.byWay[way] ?? this.build(way);
  }

  treeOf(ends: RouteEnds): PathTree {
    return this.graph.treeTowards(rootsOf(ends, this.plan.borders), this.downLinks);
  }

  /** Only routers that the search reached earlier are candidates, so links that weigh nothing make no loop. */
  private findEqualCost(way: number, { nextHop }: Routes): number[][] {
    const { graph, plan } = this;
    const ends = plan.routes.ways[way]!;
    const { arc, order } = this.treeOf(ends);
    const distance = new Float64Array(graph.nodes).fill(Number.POSITIVE_INFINITY);
    const through = (each: number): number => distance[graph.head[each]!]! + graph.cost[each >> 1]!;
    const hops: number[][] = [];
    for (const router of order) {
      const least = arc[router] === NONE ? 0 : through(arc[router]!);
      const faces =
        arc[router] === NONE
          ? ends.exits.filter((exit) => plan.borders[exit]!.router === router).map((exit) => this.borderFaces[exit]!)
          : [...graph.arcsFrom(router)]
              .filter((each) => through(each) === least && !this.downLinks?.has(each >> 1))
              .map((each) => this.arcFaces[each]!);
      hops[router] = [...new Set([nextHop[router]!, ...faces])];
      distance[router] = least;
    }
    return hops;
  }

  private build(way: number): Routes {
    const ends = this.plan.routes.ways[way]!;
    const { arc, root, order } = this.treeOf(ends);
    const routes = { nextHop: new Int32Array(arc.length).fill(NONE), length: new Int32Array(arc.length) };
    for (const router of order) {
      const exit = ends.exits[root[router]!];
      if (arc[router] !== NONE) {
        routes.nextHop[router] = this.arcFaces[arc[router]!]!;
        routes.length[router] = routes.length[this.graph.head[arc[router]!]!]! + 1;
      } else {
        routes.nextHop[router] = exit === undefined ? producerHop(ends, router) : this.borderFaces[exit]!;
        routes.length[router] = exit === undefined ? 0 : 1;
      }
    }
    this.byWay[way] = routes;
    return routes;
  }
}
