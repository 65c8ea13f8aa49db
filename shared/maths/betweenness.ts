import FlatQueue from "flatqueue";
import type { Graph } from "./graph.js";

/** Beyond this many routers, betweenness is estimated from the paths of `PIVOTS` of them. */
const MOST_EXACT = 2000;
const PIVOTS = 200;

/**
 * For each node, the pairs of other nodes whose shortest path passes through it; a pair with several such paths is
 * shared among them. Brandes, "A faster algorithm for betweenness centrality".
 */
export function betweenness(graph: Graph): Float64Array {
  const { nodes, head, cost } = graph;
  const arcs = Array.from({ length: nodes }, (_, node) => graph.arcsFrom(node));
  const centrality = new Float64Array(nodes);
  const sources = nodes <= MOST_EXACT ? nodes : PIVOTS;
  for (let pivot = 0; pivot < sources; pivot++) {
    const source = Math.floor((pivot * nodes) / sources);
    const distance = new Float64Array(nodes).fill(Number.POSITIVE_INFINITY);
    const paths = new Float64Array(nodes);
    const place = new Int32Array(nodes).fill(nodes);
    const order: number[] = [];
    const frontier = new FlatQueue<number>();
    [distance[source], paths[source]] = [0, 1];
    for (let node: number | undefined = source; node !== undefined; node = frontier.pop()) {
      if (place[node]! < nodes) continue;
      place[node] = order.push(node) - 1;
      for (const arc of arcs[node]!) {
        const next = head[arc]!;
        const through = distance[node]! + cost[arc >> 1]!;
        if (place[next]! < nodes || through > distance[next]!) continue;
        if (through < distance[next]!) {
          [distance[next], paths[next]] = [through, 0];
          frontier.push(next, through);
        }
        paths[next]! += paths[node]!;
      }
    }

    const dependency = new Float64Array(nodes);
    for (const node of order.slice(1).reverse()) {
      for (const arc of arcs[node]!) {
        const before = head[arc]!;
        if (place[before]! > place[node]! || distance[before]! + cost[arc >> 1]! !== distance[node]) continue;
        dependency[before]! += (paths[before]! / paths[node]!) * (1 + dependency[node]!);
      }
      centrality[node]! += dependency[node]!;
    }
  }
  // Rounded, so that routers which are equally central compare as equal.
  return centrality.map((sum) => Math.round((1e6 * sum * nodes) / sources / 2) / 1e6);
}
