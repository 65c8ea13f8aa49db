import FlatQueue from "flatqueue";
import { NS_PER_MS } from "../base/units.js";

export interface Edge {
  from: number;
  to: number;
  delayNs: number;
  weight?: number | undefined;
}

/** The way from every node to the nearest of some roots. */
export interface PathTree {
  /** The arc on which each node leaves: -1 at a root, and where no root can be reached. */
  arc: Int32Array;
  /** The place, among the roots given, of the one that each node reaches, or -1. */
  root: Int32Array;
  /** The nodes that reach a root, each after its next hop. */
  order: Int32Array;
}

/**
 * An undirected graph whose nodes are numbered in the order of their names.
 * Edge `e` is two arcs: `2e` leaves its `from` end, and `2e + 1` its `to` end.
 */
export class Graph {
  /** The node that each arc leads to. */
  readonly head: Int32Array;
  /** Each edge's IGP cost. Whole numbers, so that equal paths tie exactly. */
  readonly cost: Float64Array;
  private readonly firstArc: Int32Array;
  private readonly arcs: Int32Array;

  constructor(
    readonly nodes: number,
    edges: readonly Edge[],
  ) {
    this.head = new Int32Array(2 * edges.length);
    this.cost = new Float64Array(edges.length);
    this.firstArc = new Int32Array(nodes + 1);
    edges.forEach(({ from, to, delayNs, weight }, edge) => {
      this.head[2 * edge] = to;
      this.head[2 * edge + 1] = from;
      this.cost[edge] = weight === undefined ? delayNs : Math.round(weight * NS_PER_MS);
      this.firstArc[from + 1]!++;
      this.firstArc[to + 1]!++;
    });
    for (let node = 0; node < nodes; node++) this.firstArc[node + 1]! += this.firstArc[node]!;
    const free = this.firstArc.slice();
    this.arcs = new Int32Array(this.head.length);
    for (let arc = 0; arc < this.head.length; arc++) this.arcs[free[this.head[arc ^ 1]!]!++] = arc;
  }

  degree(node: number): number {
    return this.firstArc[node + 1]! - this.firstArc[node]!;
  }

  arcsFrom(node: number): Int32Array {
    return this.arcs.subarray(this.firstArc[node], this.firstArc[node + 1]);
  }

  /** One of those, with nothing allocated. */
  arcFrom(node: number, place: number): number {
    return this.arcs[this.firstArc[node]! + place]!;
  }

  /** Shortest paths to the nearest root. A tie goes to the earlier root, and then to the next hop's name. */
  treeTowards(roots: readonly number[], withoutEdges?: ReadonlySet<number>): PathTree {
    const { head, cost, arcs, firstArc } = this;
    const arc = new Int32Array(this.nodes).fill(-1);
    const root = new Int32Array(this.nodes).fill(-1);
    const distance = new Float64Array(this.nodes).fill(Number.POSITIVE_INFINITY);
    const settled = new Uint8Array(this.nodes);
    const order = new Int32Array(this.nodes);
    let reached = 0;
    const frontier = new FlatQueue<number>();
    roots.forEach((node, place) => {
      if (root[node]! >= 0) return;
      root[node] = place;
      distance[node] = 0;
      frontier.push(node, 0);
    });
    for (let node = frontier.pop(); node !== undefined; node = frontier.pop()) {
      if (settled[node]) continue;
      settled[node] = 1;
      order[reached++] = node;
      for (let i = firstArc[node]!; i < firstArc[node + 1]!; i++) {
        const next = head[arcs[i]!]!;
        const through = distance[node]! + cost[arcs[i]! >> 1]!;
        if (settled[next] || through > distance[next]! || withoutEdges?.has(arcs[i]! >> 1)) continue;
        if (through < distance[next]!) frontier.push(next, through);
        else if (arc[next]! < 0 || (root[node]! - root[next]! || node - head[arc[next]!]!) > 0) continue;
        distance[next] = through;
        arc[next] = arcs[i]! ^ 1;
        root[next] = root[node]!;
      }
    }
    return { arc, root, order: order.subarray(0, reached) };
  }
}
