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
const ORIGIN = "origin";

/** One direction of a link that was used. */
export interface Direction extends Pick<LinkResults, "from" | "to" | "kind"> {
  port: number;
  medium: Medium;
  counts: PortCounts;
}

/** In the order of the results. */
function* usedDirections(world: Pick<World, "isps">, { countsAt }: PortReadings): Generator<Direction> {
  const routerAt = new Map<number, string>();
  for (const { plan } of world.isps) {
    for (const { port, router } of plan.borders) routerAt.set(port, `${plan.name}/${plan.routerNames[router]}`);
  }
  const ifUsed = (port: number, from: string, to: string, kind: Direction["kind"], medium: Medium): Direction[] => {
    const counts = countsAt.get(port);
    return counts ? [{ port, from, to, kind, medium, counts }] : [];
  };
  for (const { plan, map } of world.isps) {
    const names = plan.routerNames.map((name) => `${plan.name}/${name}`);
    const { head } = map.graph;
    for (let arc = 0; arc < head.length; arc++)
      yield* ifUsed(
        plan.firstPort + arc,
        names[head[arc ^ 1]!]!,
        names[head[arc]!]!,
        "internal",
        plan.links[arc >> 1]!,
      );
    for (const border of plan.borders) {
      const { port, router, relation } = border;
      yield* ifUsed(port, names[router]!, routerAt.get(port ^ 1) ?? ORIGIN, KINDS[relation], border);
      if (relation === "transit") yield* ifUsed(port ^ 1, ORIGIN, names[router]!, "transit", border);
    }
  }
}

/** The first direction that has the most of something, unless none has any. */
export function busiestDirection(
  world: World,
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
export function offeredBps({ counts }: Direction, { measuredNs }: PortReadings): number {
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
