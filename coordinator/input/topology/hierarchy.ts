import { KeyError } from "../../../shared/base/errors.js";
import { formatCount, plural } from "../../../shared/base/units.js";
import type { Internet, InternetLink } from "./model/topology.js";

/** A few seconds' work. The Internet of 2012 takes a few million steps; only very long chains come near this. */
const MAX_CONE_STEPS = 300_000_000;

/** How many other ISPs each one has a link to. */
function countNeighbours({ isps, links }: Internet): number[] {
  const neighbours = isps.map(() => new Set<number>());
  for (const { from, to } of links) {
    neighbours[from.isp]!.add(to.isp);
    neighbours[to.isp]!.add(from.isp);
  }
  return neighbours.map(({ size }) => size);
}

function customerLinks({ isps, links }: Internet): InternetLink[][] {
  const byProvider = isps.map((): InternetLink[] => []);
  for (const link of links) if (link.relation === "customer") byProvider[link.to.isp]!.push(link);
  return byProvider;
}

/** Makes the ISP with more neighbours the provider, and equals peers. Neighbours rise along a chain, so none loops. */
export function relateByDegree(internet: Internet): void {
  const neighbours = countNeighbours(internet);
  for (const link of internet.links) {
    const lead = neighbours[link.from.isp]! - neighbours[link.to.isp]!;
    link.relation = lead === 0 ? "peers" : "customer";
    if (lead > 0) [link.from, link.to] = [link.to, link.from];
  }
}

/** Walks down from the best-connected ISPs. A link back to an ISP on the way down closes a cycle, and becomes a peering. */
export function breakProviderCycles(internet: Internet, clauses: string[]): void {
  const neighbours = countNeighbours(internet);
  const unvisited = customerLinks(internet);
  const onPath = new Uint8Array(internet.isps.length);
  let broken = 0;
  for (const top of [...neighbours.keys()].sort((a, b) => neighbours[b]! - neighbours[a]!)) {
    const path = [top];
    while (path.length > 0) {
      const provider = path.at(-1)!;
      onPath[provider] = 1;
      const link = unvisited[provider]!.pop();
      if (link === undefined) onPath[path.pop()!] = 0;
      else if (onPath[link.from.isp] === 0) path.push(link.from.isp);
      else {
        link.relation = "peers";
        broken++;
      }
    }
  }
  if (broken > 0) clauses.push(`made peerings of ${plural(broken, "customer link")} that closed a cycle of providers`);
}

/** The size of each ISP's customer cone: itself, its customers, theirs, and so on. */
function coneSizes(internet: Internet): number[] {
  const customers = customerLinks(internet).map((links) => links.map(({ from }) => from.isp));
  const lastCountedFor = new Int32Array(customers.length).fill(-1);
  let steps = 0;
  return customers.map((_, top) => {
    const cone = [top];
    for (const member of cone) {
      steps += customers[member]!.length;
      for (const customer of customers[member]!) {
        if (lastCountedFor[customer] !== top) cone.push(customer);
        lastCountedFor[customer] = top;
      }
    }
    if (steps > MAX_CONE_STEPS)
      throw new KeyError(
        ["largest"],
        "the file's chains of providers are too long to rank its ASes by their customers. Remove largest.",
      );
    return cone.length;
  });
}

/**
 * The ISPs with the largest customer cones; of equal ones, those with more neighbours, then the earlier.
 * A provider's cone exceeds its customer's, so whoever stays keeps all of its providers.
 */
export function keepLargest(internet: Internet, count: number, clauses: string[]): Internet {
  if (count >= internet.isps.length) return internet;
  const [cones, neighbours] = [coneSizes(internet), countNeighbours(internet)];
  const kept = [...cones.keys()]
    .sort((a, b) => cones[b]! - cones[a]! || neighbours[b]! - neighbours[a]!)
    .slice(0, count)
    .sort((a, b) => a - b);
  const renumbered = new Map(kept.map((isp, i) => [isp, i]));
  const links = internet.links
    .filter(({ from, to }) => renumbered.has(from.isp) && renumbered.has(to.isp))
    .map((link) => ({
      ...link,
      from: { ...link.from, isp: renumbered.get(link.from.isp)! },
      to: { ...link.to, isp: renumbered.get(link.to.isp)! },
    }));
  clauses.push(`kept the ${formatCount(count)} of ${formatCount(cones.length)} ASes with the largest customer cones`);
  return { isps: kept.map((isp) => internet.isps[isp]!), links };
}
