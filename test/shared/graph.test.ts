import fc from "fast-check";
import { expect, test } from "vitest";
import { diameterOf } from "../../shared/maths/diameter.js";
import { Graph } from "../../shared/maths/graph.js";

const edge = (from, to, weight) => ({ from, to, delayNs: 1, weight });

test("a tie between paths goes to the next hop's name, even where fractions would round apart", () => {
  const graph = new Graph(4, [edge(3, 2, 0.3), edge(2, 0, 0), edge(3, 1, 0.1), edge(1, 0, 0.2)]);
  expect(graph.head[graph.treeTowards([0]).arc[3]]).toBe(1);
});

test("a tie between roots goes to the first", () => {
  const graph = new Graph(4, [edge(0, 2, 1), edge(2, 1, 1), edge(1, 3, 2)]);
  expect([graph.treeTowards([0, 3]).root[1], graph.treeTowards([3, 0]).root[1]]).toEqual([0, 0]);
});

test("every node follows a shortest path to a root, also over links that weigh nothing", () => {
  const node = fc.nat(7);
  const edges = fc.array(fc.tuple(node, node, fc.nat(3)), { maxLength: 16 });
  const property = fc.property(edges, fc.uniqueArray(node, { minLength: 1, maxLength: 3 }), (triples, roots) => {
    const distance = Array.from({ length: 8 }, (_, n) => (roots.includes(n) ? 0 : Number.POSITIVE_INFINITY));
    for (let pass = 0; pass < 8; pass++) {
      for (const [a, b, w] of triples)
        [distance[a], distance[b]] = [Math.min(distance[a], distance[b] + w), Math.min(distance[b], distance[a] + w)];
    }
    const graph = new Graph(
      8,
      triples.map((triple) => edge(...triple)),
    );
    const tree = graph.treeTowards(roots);
    distance.forEach((expected, start) => {
      let [at, length] = [start, 0];
      for (let steps = 0; tree.arc[at] >= 0 && steps < 8; steps++) {
        length += triples[tree.arc[at] >> 1][2];
        at = graph.head[tree.arc[at]];
      }
      expect(at === roots[tree.root[start]] ? length : Number.POSITIVE_INFINITY).toBe(expected);
    });
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("the diameter is the longest of the distances that Floyd and Warshall's algorithm gives", () => {
  const parents = fc.array(fc.nat(), { maxLength: 11, size: "max" });
  const property = fc.property(parents, fc.array(fc.tuple(fc.nat(), fc.nat()), { maxLength: 5 }), (draws, extra) => {
    const nodes = [...draws.keys(), draws.length];
    const edges = [
      ...draws.map((draw, node) => edge(node + 1, draw % (node + 1))),
      ...extra.map(([a, b]) => edge(a % nodes.length, b % nodes.length)),
    ];
    const far = nodes.map((a) => nodes.map((b) => (a === b ? 0 : Number.POSITIVE_INFINITY)));
    for (const { from, to } of edges) if (from !== to) [far[from][to], far[to][from]] = [1, 1];
    for (const via of nodes)
      for (const a of nodes) for (const b of nodes) far[a][b] = Math.min(far[a][b], far[a][via] + far[via][b]);
    expect(diameterOf(new Graph(nodes.length, edges))).toBe(Math.max(...far.flat()));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
