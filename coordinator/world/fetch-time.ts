import type { IspPlan, Settings } from "../../shared/plan/plan.js";
import { rootsOf } from "../../shared/plan/route-table.js";
import { meanSizeBytes } from "../../shared/scenario/workload.js";
import type { WorldIsp } from "./world.js";

/** Stands in for a route that is not known, or takes no time. */
const USUAL_ROUND_TRIP_NS = 20e6;

/** Roughly how long an object takes to come from its origin, for the forecast of a closed loop. Caches make it less. */
export function guessFetchNs(
  isp: Pick<IspPlan, "links" | "borders" | "routes"> & Pick<WorldIsp, "map" | "routeLengths">,
  { catalog, transfer: { window } }: Settings,
): number {
  const chunks = Math.ceil(meanSizeBytes(catalog.size) / (catalog.chunk ?? Number.MAX_VALUE));
  const roundTrips =
    typeof window === "number" ? Math.ceil(chunks / window) : Math.max(Math.log2(1 + chunks), chunks / window.max);
  return roundTrips * (roundTripNs(isp) || USUAL_ROUND_TRIP_NS);
}

/** The mean over its routers, to the first destination that it has a route to. Further ISPs count like the next. */
function roundTripNs({ links, borders, routes, map, routeLengths }: Parameters<typeof guessFetchNs>[0]): number {
  const destination = routeLengths.findIndex(Number.isFinite);
  const ends = routes.ways[routes.wayOf[destination] ?? -1];
  if (!ends) return 0;
  const { order, arc, root } = map.graph.treeTowards(rootsOf(ends, borders));
  const delaysNs = new Float64Array(map.routers.length);
  for (const router of order) {
    const up = arc[router]!;
    delaysNs[router] =
      up >= 0
        ? links[up >> 1]!.delayNs + delaysNs[map.graph.head[up]!]!
        : (borders[ends.exits[root[router]!] ?? -1]?.delayNs ?? 0) * routeLengths[destination]!;
  }
  return (2 * delaysNs.reduce((sum, delayNs) => sum + delayNs)) / order.length;
}
