import { formatTime, plural } from "../../../shared/base/units.js";
import { DEFAULT_DELAY_NS, distanceKm, fibreDelayNs, LEAST_DELAY_NS, type Place } from "./model/delay.js";
import { findComponents, subgraph } from "./model/graph.js";
import type { Topology, TopologyRouter } from "./model/topology.js";
import type { SimpleGraph } from "./simplify.js";

/** The largest connected part. */
export function largestComponent(graph: SimpleGraph, clauses: string[]): SimpleGraph {
  const { count, largestSize, inLargest } = findComponents(graph);
  if (count === 1) return graph;
  const dropped = plural(graph.routers.length - largestSize, "router");
  clauses.push(`kept the largest of ${plural(count, "component")}, dropping ${dropped}`);
  return subgraph(graph, inLargest);
}

/** Gives each link a delay: the file's, else that of its length, else the default. */
export function completeLinks(graph: SimpleGraph, clauses: string[], defaultNs: number = DEFAULT_DELAY_NS): Topology {
  const count = { measured: 0, short: 0, assumed: 0, weighted: 0 };
  const links = graph.links.map(({ lengthKm, relation: _relation, ...link }) => {
    if (link.weight !== undefined) count.weighted++;
    if (link.delayNs !== undefined) return { ...link, delayNs: link.delayNs };
    const [from, to] = [graph.routers[link.from]!, graph.routers[link.to]!];
    const km = lengthKm ?? (hasPlace(from) && hasPlace(to) ? distanceKm(from, to) : undefined);
    count[km === undefined ? "assumed" : "measured"]++;
    if (km !== undefined && fibreDelayNs(km) === LEAST_DELAY_NS) count.short++;
    return { ...link, delayNs: km === undefined ? defaultNs : fibreDelayNs(km) };
  });

  if (count.measured > 0) {
    const raised = count.short > 0 ? ` (${count.short} raised to ${formatTime(LEAST_DELAY_NS)})` : "";
    clauses.push(`took ${plural(count.measured, "delay")} from distance${raised}`);
  }
  if (count.assumed > 0)
    clauses.push(`assumed ${formatTime(defaultNs)} for ${plural(count.assumed, "link")} with no delay`);
  if (count.weighted > 0 && count.weighted < links.length) {
    clauses.push(
      `used the delay in ms as the routing weight of ${plural(links.length - count.weighted, "link")} with no weight`,
    );
  }
  return { routers: graph.routers.map(({ asNumber: _asNumber, ...router }) => router), links };
}

function hasPlace(router: TopologyRouter): router is TopologyRouter & Place {
  return router.latitude !== undefined && router.longitude !== undefined;
}
