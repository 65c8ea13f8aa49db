import { topologySchema } from "../../../../shared/scenario/topology.js";
import { loadTopology } from "../../../input/topology/load.js";

/** What the two experiments of one thesis have in common. */
export const THESIS = 'Ioannou, "Enhancing Network Performance and Consumer Experience in Named Data Networking"';

const DELAY = "10ms";

/** Its maps are ndnSIM's without the leaves. */
export const withoutLeaves = (dataset: string) => ({ dataset, keep: { role: ["bb", "gw"] } });

/**
 * A map as the thesis ran it. Every link takes 10 ms, and is typed in without its weight, so that routes have the fewest
 * hops. The thesis counts 61 and 67 routers on its routes (2.3.7). These routes take in 64 and 69, and those by the
 * maps' own weights 66 and at least 78.
 */
export function thesisMap(topology: object): { links: string[][]; gateways: string[] } {
  const context = { seed: 1, isp: "isp", locate: String, note: () => {} };
  const { routers, links } = loadTopology(topologySchema.parse(topology), context);
  return {
    links: links.map(({ from, to }) => [routers[from]!.name, routers[to]!.name, DELAY]),
    gateways: routers.filter(({ role }) => role === "gw").map(({ name }) => name),
  };
}
