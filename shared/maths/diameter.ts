import type { Graph } from "./graph.js";

/**
 * The most links on a path of fewest links, in a connected graph. As in Crescenzi and others, "On computing the diameter
 * of real-world undirected graphs", it searches only from nodes that lie far from a central one.
 */
export function diameterOf(graph: Graph): number {
  const fromOneEnd = search(graph, search(graph, 0).order.at(-1)!);
  const fromOtherEnd = search(graph, fromOneEnd.order.at(-1)!);
  let diameter = fromOneEnd.farthest;
  const centre = fromOneEnd.order.find(
    (node) => fromOneEnd.links[node] === diameter >> 1 && fromOtherEnd.links[node] === diameter - (diameter >> 1),
  )!;
  const { order, links } = search(graph, centre);
  for (const node of order.reverse()) {
    if (2 * links[node]! <= diameter) break;
    diameter = Math.max(diameter, search(graph, node).farthest);
  }
  return diameter;
}

/** Breadth first. */
function search(graph: Graph, start: number): { order: number[]; links: Int32Array; farthest: number } {
  const links = new Int32Array(graph.nodes).fill(-1);
  const order = [start];
  links[start] = 0;
  for (const node of order) {
    for (let place = 0; place < graph.degree(node); place++) {
      const next = graph.head[graph.arcFrom(node, place)]!;
      if (links[next]! >= 0) continue;
      links[next] = links[node]! + 1;
      order.push(next);
    }
  }
  return { order, links, farthest: links[order.at(-1)!]! };
}
