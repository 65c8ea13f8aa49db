import { DEFAULT_DELAY_NS } from "../model/delay.js";
import type { Topology } from "../model/topology.js";

/** Builds r1 to rN, linking each router to the earlier ones that `earlier` names. Indices count from 0. */
function build(count: number, earlier: (router: number) => number[]): Topology {
  const topology: Topology = { routers: [], links: [] };
  for (let to = 0; to < count; to++) {
    topology.routers.push({ name: `r${to + 1}` });
    for (const from of earlier(to)) if (from >= 0) topology.links.push({ from, to, delayNs: DEFAULT_DELAY_NS });
  }
  return topology;
}

export function line(routers: number): Topology {
  return build(routers, (router) => [router - 1]);
}

/** With fewer than three routers a ring is a line, as a map has neither self-loops nor parallel links. */
export function ring(routers: number): Topology {
  return build(routers, (router) => (router === routers - 1 && routers > 2 ? [router - 1, 0] : [router - 1]));
}

export function tree(routers: number, branching: number): Topology {
  const topology = build(routers, (router) => [Math.floor((router - 1) / branching)]);
  topology.routers.forEach((router, i) => {
    router.role = i === 0 ? "root" : i * branching + 1 < routers ? "inner" : "leaf";
  });
  return topology;
}

export function grid(routers: number, columns: number = Math.ceil(Math.sqrt(routers))): Topology {
  return build(routers, (router) => (router % columns === 0 ? [router - columns] : [router - columns, router - 1]));
}
