import { KeyError } from "../../../shared/base/errors.js";
import { type SortKey, sortedBy } from "../../../shared/base/order.js";
import { formatCount, plural } from "../../../shared/base/units.js";
import { type InternetFileSpec, MAX_ISPS } from "../../../shared/scenario/internet.js";
import { completeLinks } from "./complete.js";
import { DEFAULT_BORDER_DELAY_NS } from "./model/delay.js";
import { type Ends, findComponents, subgraph } from "./model/graph.js";
import type { Internet, InternetEnd, InternetLink, Topology } from "./model/topology.js";
import { overrideLinks } from "./overrides.js";
import type { SimpleGraph } from "./simplify.js";

/** One ISP for each AS, in the order of their numbers. Where the file gives no relations, all ISPs are peers. */
export function splitByAs(
  file: SimpleGraph,
  nodesAreIsps: boolean,
  spec: InternetFileSpec,
  clauses: string[],
): Internet {
  const graph = nodesAreIsps ? file : connectedAses(file, clauses);
  const numbers = [...new Set(graph.routers.map(({ asNumber }) => asNumber!))].sort((a, b) => a - b);
  if (numbers.length > MAX_ISPS)
    throw new KeyError(["file"], `has more than ${formatCount(MAX_ISPS)} ASes. Use a smaller file.`);
  const indices = new Map(numbers.map((number, isp) => [number, isp]));
  const ispOf = graph.routers.map(({ asNumber }) => indices.get(asNumber!)!);
  const crosses = ({ from, to }: Ends): boolean => ispOf[from] !== ispOf[to];

  overrideLinks(graph.links.filter(crosses), spec);
  if (spec.inside)
    overrideLinks(
      graph.links.filter((link) => !crosses(link)),
      spec.inside,
    );
  const whole = completeLinks(graph, clauses, DEFAULT_BORDER_DELAY_NS);

  const maps = nodesAreIsps ? [] : numbers.map((): Topology => ({ routers: [], links: [] }));
  const places = nodesAreIsps ? [] : whole.routers.map((router, i) => maps[ispOf[i]!]!.routers.push(router) - 1);
  const endAt = (router: number): InternetEnd =>
    nodesAreIsps ? { isp: ispOf[router]! } : { isp: ispOf[router]!, router: whole.routers[router]!.name };
  const internet: Internet = {
    isps: numbers.map((number, isp) => ({ name: `AS${number}`, topology: maps[isp] })),
    links: [],
  };
  whole.links.forEach((link, i) => {
    const { from, to, delayNs, bitsPerSecond } = link;
    if (crosses(link)) {
      const relation = graph.links[i]!.relation ?? "peers";
      internet.links.push({ relation, from: endAt(from), to: endAt(to), delayNs, bitsPerSecond });
    } else maps[ispOf[from]!]?.links.push({ ...link, from: places[from]!, to: places[to]! });
  });
  return { ...internet, links: sortedBy(internet.links, caidaOrder) };
}

/** The links' order decides which routers they get. CAIDA lists them by the provider's number, or else the lower one. */
function caidaOrder({ relation, from, to }: InternetLink): SortKey {
  const [first, second] = relation === "customer" || to.isp < from.isp ? [to, from] : [from, to];
  return [first.isp, second.isp, first.router ?? "", second.router ?? ""];
}

/** Keeps the largest component of each AS: its routers must reach each other without leaving it. */
function connectedAses(graph: SimpleGraph, clauses: string[]): SimpleGraph {
  const asOf = (router: number): number => graph.routers[router]!.asNumber!;
  const inner = graph.links.filter(({ from, to }) => asOf(from) === asOf(to));
  const { rootOf, outweighs } = findComponents({ routers: graph.routers, links: inner });
  const largest = new Map<number, number>();
  for (const router of graph.routers.keys()) {
    const best = largest.get(asOf(router));
    if (best === undefined || outweighs(router, best)) largest.set(asOf(router), rootOf(router));
  }
  const kept = subgraph(graph, (router) => rootOf(router) === largest.get(asOf(router)));
  const dropped = graph.routers.length - kept.routers.length;
  if (dropped > 0) clauses.push(`dropped ${plural(dropped, "router")} cut off from the rest of the same AS`);
  return kept;
}
