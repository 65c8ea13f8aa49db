import { formatCount, plural } from "../../../shared/base/units.js";
import type { LinkResults, Results } from "../../../shared/results/results.js";
import type { World, WorldIsp } from "../../world/world.js";

/** More than these cannot be told apart on a page. */
const MOST_NODES = 300;
const MOST_ISPS_WITH_ROUTERS = 30;
const MOST_ISP_NODES = 80;
const MOST_LINKS = { betweenRouters: 900, betweenIsps: 160 };

export interface MapNode {
  name: string;
  /** Absent where the node is a whole ISP. */
  isp?: string;
  /** Longitude and latitude. */
  place?: [number, number];
  /** On its transit links, if it has any. */
  transitBps?: number;
}

export interface MapLink {
  from: number;
  to: number;
  kind: Exclude<LinkResults["kind"], "transit">;
  /** Both directions together. */
  loadBps: number;
}

/** A run's network and its loads, cut down to what a page can show. */
export interface NetworkMap {
  nodes: MapNode[];
  links: MapLink[];
  /** What a node stands for, and what was left out. */
  note: string;
}

interface Grouping {
  nodes: MapNode[];
  /** For each ISP that is shown, the node of each of its routers. */
  nodesOf: Map<string, { isp: WorldIsp; nodes: Int32Array }>;
  note: string;
}

const ispOf = (router: string): string => router.slice(0, Math.max(0, router.indexOf("/")));

export function networkMap(world: Pick<World, "isps">, results: Results): NetworkMap {
  const isByIsp = world.isps.length > MOST_ISPS_WITH_ROUTERS;
  const mostLinks = isByIsp ? MOST_LINKS.betweenIsps : MOST_LINKS.betweenRouters;
  const grouping = isByIsp ? byIsp(world, results) : byRouter(world, results);
  const { nodes, nodesOf } = grouping;
  const links = new Map<number, MapLink>();
  const add = (a: number | undefined, b: number | undefined, kind: MapLink["kind"], loadBps: number): void => {
    if (a === undefined || b === undefined || a === b) return;
    const [from, to] = [Math.min(a, b), Math.max(a, b)];
    const link = links.get(from * nodes.length + to);
    if (link) link.loadBps += loadBps;
    else links.set(from * nodes.length + to, { from, to, kind, loadBps });
  };

  // The results list only the links that were used. The idle ones come from the plan.
  const nodeAtPort = new Map<number, number>();
  for (const { isp, nodes: own } of nodesOf.values()) {
    for (const { from, to } of isp.plan.links) add(own[from], own[to], "internal", 0);
    for (const { router, port, relation } of isp.plan.borders) {
      nodeAtPort.set(port, own[router]!);
      if (relation === "transit") nodes[own[router]!]!.transitBps = 0;
      else add(own[router], nodeAtPort.get(port ^ 1), BORDER_KINDS[relation], 0);
    }
  }
  const nodeOf = (router: string): number | undefined => {
    const isp = ispOf(router);
    const shown = nodesOf.get(isp);
    return shown?.nodes[shown.isp.map.indexOf.get(router.slice(isp.length + 1))!];
  };
  for (const { from, to, kind, loadBps } of results.links) {
    if (kind !== "transit") add(nodeOf(from), nodeOf(to), kind, loadBps);
    else {
      const node = nodeOf(from) ?? nodeOf(to);
      if (node !== undefined) nodes[node]!.transitBps! += loadBps;
    }
  }

  const busiest = [...links.values()].sort((a, b) => b.loadBps - a.loadBps).slice(0, mostLinks);
  const leftOut = ` Of ${formatCount(links.size)} links, the ${mostLinks} busiest are drawn.`;
  return { nodes, links: busiest, note: grouping.note + (links.size > mostLinks ? leftOut : "") };
}

const BORDER_KINDS = { provider: "provider", customer: "provider", peer: "peering", sibling: "sibling" } as const;

/** In a large network only the busiest routers are nodes, and each of the others joins the nearest. */
function byRouter({ isps }: Pick<World, "isps">, results: Results): Grouping {
  const routers = isps.reduce((sum, { map }) => sum + map.routers.length, 0);
  const nodes: MapNode[] = [];
  const nodesOf: Grouping["nodesOf"] = new Map();
  for (const isp of isps) {
    const { name, routers: own, graph } = isp.map;
    const share = Math.ceil((own.length * MOST_NODES) / routers);
    let hubs = [...own.keys()];
    if (share < own.length) {
      const interests = own.map((router) => results.routers[`${name}/${router.name}`]?.interests ?? 0);
      hubs = hubs.sort((a, b) => interests[b]! - interests[a]!).slice(0, share);
    }
    nodesOf.set(name, { isp, nodes: graph.treeTowards(hubs).root.map((hub) => nodes.length + hub) });
    for (const hub of hubs) {
      const { name: router, longitude, latitude } = own[hub]!;
      const isPlaced = longitude !== undefined && latitude !== undefined;
      nodes.push({ name: `${name}/${router}`, isp: name, ...(isPlaced && { place: [longitude, latitude] }) });
    }
  }
  const note =
    nodes.length === routers
      ? "Each dot is a router."
      : `Of ${plural(routers, "router")}, each dot is one of the ${nodes.length} busiest, with those nearest to it.`;
  return { nodes, nodesOf, note };
}

function byIsp({ isps }: Pick<World, "isps">, results: Results): Grouping {
  const loads = new Map<string, number>();
  for (const { from, to, kind, loadBps } of results.links) {
    if (kind === "internal") continue;
    for (const isp of [ispOf(from), ispOf(to)]) loads.set(isp, (loads.get(isp) ?? 0) + loadBps);
  }
  const shown = isps
    .map((isp) => ({ isp, loadBps: loads.get(isp.map.name) ?? 0 }))
    .sort((a, b) => b.loadBps - a.loadBps)
    .slice(0, MOST_ISP_NODES)
    .map(({ isp }) => isp);
  return {
    nodes: shown.map(({ map }) => ({ name: map.name })),
    nodesOf: new Map(
      shown.map((isp, node) => [isp.map.name, { isp, nodes: new Int32Array(isp.map.routers.length).fill(node) }]),
    ),
    note:
      shown.length === isps.length
        ? "Each dot is an ISP."
        : `Of ${plural(isps.length, "ISP")}, each dot is one of the ${shown.length} busiest. Links to the others are left out.`,
  };
}
