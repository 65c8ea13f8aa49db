import type { Graph, PathTree } from "../../../shared/maths/graph.js";
import { destinationOf } from "../../../shared/plan/destinations.js";
import { objectIdOf } from "../../../shared/plan/names.js";
import type { IspPlan, Settings } from "../../../shared/plan/plan.js";
import { type RouteEnds, rootsOf } from "../../../shared/plan/route-table.js";
import type { Packet } from "../../engine/packet.js";
import { NONE } from "../../tables/record-pool.js";
import { Alternatives } from "./alternatives.js";

/** A face on which a route starts. Its cost is in the graph's units, and infinite if it leads to no exit. */
export interface Choice {
  face: number;
  cost: number;
  isLoopFree: boolean;
}

interface Routes {
  nextHop: Int32Array;
  /** The links to the producer, or out of the ISP. */
  length: Int32Array;
  /** Built only for the strategies that use them. */
  alternatives?: Alternatives;
}

/** The forwarding tables of one ISP's routers. A tree of routes is built when something is first sent along it. */
export class Fib {
  private readonly byWay: (Routes | undefined)[] = [];
  private byRouter: (PathTree | undefined)[] = [];

  constructor(
    private readonly plan: IspPlan,
    private readonly settings: Settings,
    private readonly graph: Graph,
    private readonly applicationFaces: Int32Array,
    private readonly arcFaces: Int32Array,
    private readonly borderFaces: Int32Array,
    /** The links that routing knows to be down. */
    private readonly downLinks?: ReadonlySet<number>,
  ) {}

  /** The face that leads from a router to the nearest exit or producer for the Interest, or -1. */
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

  /** A face that is up and leads to another router of the ISP, but not `except`; or -1. */
  anyNeighbour(router: number, except: number): number {
    for (const arc of this.graph.arcsFrom(router))
      if (this.arcFaces[arc] !== except && !this.downLinks?.has(arc >> 1)) return this.arcFaces[arc]!;
    return NONE;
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

  /** The router's faces that are as good as `nextHop`, or with `ofAllCosts` all that are up; from the best. */
  choices(router: number, interest: Packet, ofAllCosts: boolean): Choice[] {
    const { plan, graph } = this;
    const routes = this.routesFor(interest);
    const ends = plan.routes.ways[this.wayOf(interest)]!;
    routes.alternatives ??= new Alternatives(graph, this.treeOf(ends), this.downLinks);
    const exits = ends.exits.filter((exit) => plan.borders[exit]!.router === router);
    const inner = ofAllCosts ? routes.alternatives.all(router) : routes.alternatives.shortest(router);
    const costOf = ({ face, cost }: Choice): number => (face === routes.nextHop[router] ? -1 : cost);
    return [
      ...exits.map((exit) => ({ face: this.borderFaces[exit]!, cost: 0, isLoopFree: true })),
      ...inner.map(({ arc, cost, isLoopFree }) => ({ face: this.arcFaces[arc]!, cost, isLoopFree })),
    ].sort((a, b) => costOf(a) - costOf(b) || 0);
  }

  /** Whether the Interest's route costs the ISP nothing: it ends inside, or leaves towards a customer or a sibling. */
  isFree(interest: Packet): boolean {
    const { borders, routes } = this.plan;
    return routes.ways[this.wayOf(interest)]!.exits.every((exit) =>
      ["customer", "sibling"].includes(borders[exit]!.relation),
    );
  }

  destinationOf({ name, chunk }: Pick<Packet, "name" | "chunk">): number {
    const { destinations, stride } = this.settings;
    return destinationOf(destinations, objectIdOf(name - chunk, stride));
  }

  /** Interests that have one way have the same routes. */
  wayOf(interest: Packet): number {
    return this.settings.destinations.count === 1 ? 0 : this.plan.routes.wayOf[this.destinationOf(interest)]!;
  }

  private routesFor(interest: Packet): Routes {
    const way = this.wayOf(interest);
    return this.byWay[way] ?? this.build(way);
  }

  treeOf(ends: RouteEnds): PathTree {
    return this.graph.treeTowards(rootsOf(ends, this.plan.borders), this.downLinks);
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
        const toProducer = ends.vacated?.includes(router) ? NONE : this.applicationFaces[router]!;
        routes.nextHop[router] = exit === undefined ? toProducer : this.borderFaces[exit]!;
        routes.length[router] = exit === undefined ? 0 : 1;
      }
    }
    this.byWay[way] = routes;
    return routes;
  }
}
