import { MAX_ROUTERS } from "../../shared/scenario/topology.js";

/** The two ends of a link, as indices. */
export interface Ends {
  from: number;
  to: number;
}

/** Routers of any kind, and links between them. */
export interface Graph<Router, Link extends Ends> {
  routers: Router[];
  links: Link[];
}

/** One number for an unordered pair of indices. */
export function pairKey(a: number, b: number): number {
  return a < b ? a * MAX_ROUTERS + b : b * MAX_ROUTERS + a;
}

/** How a graph falls apart. */
export interface Components {
  count: number;
  /** The routers in the largest component. Of two that are equally large, it is the one with the earlier router. */
  largestSize: number;
  inLargest(router: number): boolean;
  /** The first router of the router's component. */
  rootOf(router: number): number;
  /** How many routers its component has. */
  sizeOf(router: number): number;
}

/** Finds the connected components, by union-find. */
export function findComponents({ routers, links }: Graph<unknown, Ends>): Components {
  const parents = Int32Array.from(routers, (_, router) => router);
  const rootOf = (router: number): number => {
    let at = router;
    while (parents[at] !== at) {
      parents[at] = parents[parents[at]!]!;
      at = parents[at]!;
    }
    return at;
  };
  for (const { from, to } of links) {
    const [a, b] = [rootOf(from), rootOf(to)];
    parents[Math.max(a, b)] = Math.min(a, b);
  }
  const sizes = new Int32Array(routers.length);
  for (let router = 0; router < routers.length; router++) sizes[rootOf(router)]!++;
  const largest = sizes.reduce((best, size, root) => (size > sizes[best]! ? root : best), 0);
  return {
    count: sizes.reduce((count, size) => count + Math.sign(size), 0),
    largestSize: sizes[largest] ?? 0,
    inLargest: (router) => rootOf(router) === largest,
    rootOf,
    sizeOf: (router) => sizes[rootOf(router)]!,
  };
}

/** The routers that `stays` accepts, in their order, with the links among them. */
export function subgraph<Router, Link extends Ends>(
  graph: Graph<Router, Link>,
  stays: (router: number) => boolean,
): Graph<Router, Link> {
  const routers: Router[] = [];
  const renumbered = graph.routers.map((router, i) => (stays(i) ? routers.push(router) - 1 : -1));
  const links = graph.links
    .filter(({ from, to }) => renumbered[from]! >= 0 && renumbered[to]! >= 0)
    .map((link) => ({ ...link, from: renumbered[link.from]!, to: renumbered[link.to]! }));
  return { routers, links };
}
