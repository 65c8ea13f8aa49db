import FlatQueue from "flatqueue";
import type { Graph, PathTree } from "../../../shared/maths/graph.js";
import { NONE } from "../../tables/record-pool.js";

/** An arc on which a route can start. */
export interface Alternative {
  arc: number;
  /** Of the cheapest route that starts with it and does not come back; infinite if there is none. */
  cost: number;
  isLoopFree: boolean;
}

/** The other ways than the shortest to the roots of one tree of routes. */
export class Alternatives {
  private readonly distance: Float64Array;
  /** When the search reached each router. Going to an earlier one makes no loop, even over links that weigh nothing. */
  private readonly turn: Int32Array;

  constructor(
    private readonly graph: Graph,
    private readonly tree: PathTree,
    private readonly downLinks: ReadonlySet<number> | undefined,
  ) {
    this.distance = new Float64Array(graph.nodes).fill(Number.POSITIVE_INFINITY);
    this.turn = new Int32Array(graph.nodes).fill(graph.nodes);
    tree.order.forEach((router, turn) => {
      const arc = tree.arc[router]!;
      this.distance[router] = arc === NONE ? 0 : graph.cost[arc >> 1]! + this.distance[graph.head[arc]!]!;
      this.turn[router] = turn;
    });
  }

  /** The router's arcs that start a shortest route, in the graph's order. */
  shortest(router: number): Alternative[] {
    const { graph, distance, tree } = this;
    if (tree.arc[router] === NONE) return [];
    return this.startingAt(router, (next) => distance[next]!).filter(
      ({ arc, isLoopFree }) => isLoopFree && graph.cost[arc >> 1]! + distance[graph.head[arc]!]! === distance[router],
    );
  }

  /** All of its arcs that are up, in the graph's order. */
  all(router: number): Alternative[] {
    const detours = this.detoursAround(router);
    return this.startingAt(router, (next) => detours.get(next) ?? this.distance[next]!);
  }

  private startingAt(router: number, onward: (next: number) => number): Alternative[] {
    const { graph, turn } = this;
    return this.arcsUp(router).map((arc) => {
      const next = graph.head[arc]!;
      return { arc, cost: graph.cost[arc >> 1]! + onward(next), isLoopFree: turn[next]! < turn[router]! };
    });
  }

  /** The distances without the router. Only those whose routes pass through it change, so only they are searched. */
  private detoursAround(router: number): Map<number, number> {
    const { graph, tree, distance } = this;
    const detours = new Map([[router, Number.POSITIVE_INFINITY]]);
    for (const parent of detours.keys()) {
      for (const arc of graph.arcsFrom(parent))
        if (tree.arc[graph.head[arc]!] === (arc ^ 1)) detours.set(graph.head[arc]!, Number.POSITIVE_INFINITY);
    }
    const frontier = new FlatQueue<number>();
    const offer = (cutOff: number, through: number): void => {
      if (cutOff === router || !(through < detours.get(cutOff)!)) return;
      detours.set(cutOff, through);
      frontier.push(cutOff, through);
    };
    for (const cutOff of detours.keys()) {
      for (const arc of this.arcsUp(cutOff))
        if (!detours.has(graph.head[arc]!)) offer(cutOff, graph.cost[arc >> 1]! + distance[graph.head[arc]!]!);
    }
    for (let reached = frontier.pop(); reached !== undefined; reached = frontier.pop()) {
      for (const arc of this.arcsUp(reached)) offer(graph.head[arc]!, detours.get(reached)! + graph.cost[arc >> 1]!);
    }
    return detours;
  }

  private arcsUp(router: number): number[] {
    return [...this.graph.arcsFrom(router)].filter((arc) => !this.downLinks?.has(arc >> 1));
  }
}
