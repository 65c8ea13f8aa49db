import type { Medium, Relation } from "../../shared/plan.js";
import type { LinkResults } from "../../shared/results.js";
import { NS_PER_SECOND } from "../../shared/units.js";
import type { World } from "../world/world.js";
import type { PortReadings } from "./readings.js";
import { ratio } from "./statistics.js";

const KINDS: Record<Relation, LinkResults["kind"]> = {
  transit: "transit",
  provider: "provider",
  customer: "provider",
  peer: "peering",
  sibling: "sibling",
};
const ORIGIN = "origin";

/** The traffic on each direction of each link that had any. */
export function linkResults(world: World, { countsAt, measuredNs }: PortReadings): LinkResults[] {
  const measuredSeconds = measuredNs / NS_PER_SECOND;
  const routerAt = new Map<number, string>();
  for (const { plan } of world.isps) {
    for (const { port, router } of plan.borders) routerAt.set(port, `${plan.name}/${plan.routerNames[router]}`);
  }

  const links: LinkResults[] = [];
  for (const { plan, map } of world.isps) {
    const add = (
      port: number,
      from: string,
      to: string,
      kind: LinkResults["kind"],
      { bitsPerSecond }: Medium,
    ): void => {
      const counts = countsAt.get(port);
      if (!counts) return;
      const loadBps = ratio(8 * counts.bytes, measuredSeconds);
      links.push({ from, to, kind, ...counts, loadBps, utilisation: ratio(loadBps, bitsPerSecond ?? 0) });
    };
    const names = plan.routerNames.map((name) => `${plan.name}/${name}`);
    const { head } = map.graph;
    for (let arc = 0; arc < head.length; arc++)
      add(plan.firstPort + arc, names[head[arc ^ 1]!]!, names[head[arc]!]!, "internal", plan.links[arc >> 1]!);
    for (const border of plan.borders) {
      const { port, router, relation } = border;
      add(port, names[router]!, routerAt.get(port ^ 1) ?? ORIGIN, KINDS[relation], border);
      if (relation === "transit") add(port ^ 1, ORIGIN, names[router]!, "transit", border);
    }
  }
  return links;
}
