import { MAX_ROUTERS } from "../../../../shared/scenario/topology.js";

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
  /** The routers in the component that outweighs all others. */
  largestSize: number;
  inLargest(router: number): boolean;
  /** The first router of the router's component. */
  rootOf(router: number): number;
  /** Whether the first router's component is larger than the second's, or as large and has the first name. */
  outweighs(router: number, other: number): boolean;
}

/** Finds the connected components, by union-find. */
export function findComponents({ routers, links }: Graph<{ name: string }, Ends>): Components {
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
  const firstNames = routers.map(({ name }) => name);
  for (const [router, { name }] of routers.entries()) {
    const root = rootOf(router);
    sizes[root]!++;
    if (name < firstNames[root]!) firstNames[root] = name;
  }
  const outweighs = (router: number, other: number): boolean => {
    const [a, b] = [rootOf(router), rootOf(other)];
    return sizes[a] === sizes[b] ? firstNames[a]! < firstNames[b]! : sizes[a]! > sizes[b]!;
  };
  const largest = sizes.reduce((best, size, root) => (size > 0 && outweighs(root, best) ? root : best), 0);
  return {
    count: sizes.reduce((count, size) => count + Math.sign(size), 0),
    largestSize: sizes[largest] ?? 0,
    inLargest: (router) => rootOf(router) === largest,
    rootOf,
    outweighs,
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
