import { DistinctNames } from "../shared/maths/distinct-names.js";
import type { AgentTally, IspTally, PortCounts } from "../shared/results/tally.js";
import type { Network } from "./ndn/network.js";
import type { Isp } from "./ndn/routers/isp.js";
import type { Face } from "./ndn/routers/router.js";
import { NONE } from "./tables/record-pool.js";
import type { Demands } from "./workload/demands.js";

/** Gathers what the routers and faces have counted. */
export function collectCounts(
  network: Network,
  demands: Demands,
): Pick<AgentTally, "isps" | "distributions" | "measures" | "ports" | "portCounts" | "longestWaitsNs" | "meters"> {
  const used: Face[] = [];
  const portCounts: PortCounts[] = [];
  for (const face of network.faces) {
    const counts = face.allCounts(face.router.isp.surroundings.settings.forwarding);
    if (!counts) continue;
    used.push(face);
    portCounts.push(counts);
  }
  return {
    isps: network.isps.map((isp) => ispTally(isp, network, demands)),
    distributions: [...network.distributions].map(([isp, counts]) => ({ isp, counts: { ...counts } })),
    ...(demands.measurer && { measures: demands.measurer.tally() }),
    ports: Int32Array.from(used, (face) => face.port),
    portCounts,
    longestWaitsNs: Float64Array.from(used, (face) => face.transmitter?.longestWaitNs ?? 0),
    meters: network.faces.flatMap(({ border, port }) => border?.meter?.read(port) ?? []),
  };
}

function ispTally(isp: Isp, network: Network, demands: Demands): IspTally {
  const routers = network.routersOf(isp);
  const cached = new DistinctNames();
  for (const { store, counts } of routers) {
    counts.entries = store?.names.size ?? 0;
    for (let slot = 0; store && slot < store.names.slotLimit; slot++) {
      if (store.nameAt(slot) !== NONE) cached.add(store.nameAt(slot));
    }
  }
  return {
    isp: isp.plan.index,
    routers: Int32Array.from(routers, (router) => router.index),
    counts: routers.map((router) => router.counts),
    cached: cached.sample(),
    control: routers.flatMap(({ control }) => [...(control ?? [])]),
    counters: routers.flatMap(({ index, counters }) =>
      [...(counters ?? [])].map(([name, sum]) => ({ router: index, name, sum })),
    ),
    groups: demands.groupsOf(isp).flatMap((group) => group.tally()),
  };
}
