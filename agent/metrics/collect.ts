import type { AgentReport, IspReport } from "../../shared/report.js";
import type { Network } from "../ndn/network.js";
import { NONE } from "../tables/record-pool.js";

/** Gathers what the routers and faces have counted. */
export function collectCounts(network: Network): Pick<AgentReport, "isps" | "ports" | "portCounts"> {
  for (const router of network.routers) router.counts.entries = router.store?.names.size ?? 0;
  const isps = network.isps.map((isp): IspReport => {
    const routers = Array.from(
      isp.routerIds.filter((id) => id !== NONE),
      (id) => network.routers[id]!,
    );
    return {
      isp: isp.plan.index,
      routers: Int32Array.from(routers, (router) => router.index),
      counts: routers.map((router) => router.counts),
    };
  });
  const used = network.faces.filter(({ counts }) => counts.interests + counts.data + counts.bytes + counts.drops > 0);
  return { isps, ports: Int32Array.from(used, (face) => face.port), portCounts: used.map((face) => face.counts) };
}
