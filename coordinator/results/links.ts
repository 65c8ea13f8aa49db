import { NS_PER_SECOND } from "../../shared/base/units.js";
import type { Medium, Relation } from "../../shared/plan/plan.js";
import type { LinkResults } from "../../shared/results/results.js";
import { allDrops, dropsAt, type PortCounts } from "../../shared/results/tally.js";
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
export const ORIGIN = "origin";

/** One direction of a link that was used. */
export interface Direction extends Pick<LinkResults, "from" | "to" | "kind"> {
  port: number;
  medium: Medium;
  counts: PortCounts;
}

/** Both directions of every link, in the order of the results. */
export function* allDirections(world: Pick<World, "isps">): Generator<Omit<Direction, "counts">> {
  const routerAt = new Map<number, string>();
  for (const { plan } of world.isps) {
    for (const { port, router } of plan.borders) routerAt.set(port, `${plan.name}/${plan.routerNames[router]}`);
  }
  for (const { plan, map } of world.isps) {
    const names = plan.routerNames.map((name) => `${plan.name}/${name}`);
    const { head } = map.graph;
    for (let arc = 0; arc < head.length; arc++) {
      const [from, to] = [names[head[arc ^ 1]!]!, names[head[arc]!]!];
      yield { port: plan.firstPort + arc, from, to, kind: "internal", medium: plan.links[arc >> 1]! };
    }
    for (const medium of plan.borders) {
      const { port, router, relation } = medium;
      yield {
        port,
        from: names[router]!,
        to: routerAt.get(port ^ 1) ?? (relation === "transit" ? ORIGIN : medium.neighbourName),
        kind: KINDS[relation],
        medium,
      };
      if (relation === "transit") yield { port: port ^ 1, from: ORIGIN, to: names[router]!, kind: "transit", medium };
    }
  }
}

function* usedDirections(world: Pick<World, "isps">, { countsAt }: PortReadings): Generator<Direction> {
  for (const { port, from, to, kind, medium } of allDirections(world)) {
    const counts = countsAt.get(port);
    if (counts) yield { port, from, to, kind, medium, counts };
  }
}

/** The first direction that has the most of something, unless none has any. */
export function busiestDirection(
  world: Pick<World, "isps">,
  readings: PortReadings,
  amountOf: (direction: Direction) => number,
): (Direction & { amount: number }) | undefined {
  let busiest: (Direction & { amount: number }) | undefined;
  for (const direction of usedDirections(world, readings)) {
    const amount = amountOf(direction);
    if (amount > (busiest?.amount ?? 0)) busiest = { ...direction, amount };
  }
  return busiest;
}

/** It passes the bandwidth where a queue was still being emptied after the measured time. */
function offeredBps({ counts }: Direction, { measuredNs }: PortReadings): number {
  return ratio(8 * counts.bytes, measuredNs / NS_PER_SECOND);
}

/** The traffic on each direction of each link that had any. */
export function linkResults(world: Pick<World, "isps">, readings: PortReadings): LinkResults[] {
  return Array.from(usedDirections(world, readings), (direction) => {
    const { from, to, kind, medium, counts } = direction;
    const { interests, data, nacks, dataBytes, bytes } = counts;
    const loadBps = Math.min(offeredBps(direction, readings), medium.bitsPerSecond ?? Number.POSITIVE_INFINITY);
    const [drops, utilisation] = [allDrops(dropsAt(counts)), ratio(loadBps, medium.bitsPerSecond ?? 0)];
    return { from, to, kind, interests, data, nacks, dataBytes, bytes, drops, loadBps, utilisation };
  });
}
