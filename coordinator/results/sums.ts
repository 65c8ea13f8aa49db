// Every ISP is summed up first, and the results are made from the sums. A private ISP sums itself up, by the same code.

import { DistinctNames } from "../../shared/maths/distinct-names.js";
import type { Change } from "../../shared/plan/changes.js";
import type { IspPlan } from "../../shared/plan/plan.js";
import {
  type AgentTally,
  type ControlCounts,
  type IspSums,
  type IspTally,
  RouterCounts,
  type Spread,
} from "../../shared/results/tally.js";
import { ownCostsOf } from "./bills.js";
import type { PortReadings } from "./readings.js";
import { dropsOver } from "./readings.js";
import { ratio, spreadOf, sumOf } from "./statistics.js";

const PEAKS = ["peakPitEntries", "peakTableEntries"] as const;
const SUMS = (Object.keys(new RouterCounts()) as (keyof RouterCounts)[]).filter(
  (key) => !PEAKS.some((peak) => peak === key),
);

/** Each is a part and its whole. In a store sized in bytes, one insertion can evict many entries from the warm-up. */
const CACHE_RATIOS = {
  chr: ({ hits, interests }) => [hits, interests],
  cf: ({ inserts, data, suggestions }) => [inserts, data + suggestions],
  cer: ({ evictions, inserts }) => [Math.min(evictions, inserts), inserts],
} satisfies Record<string, (counts: RouterCounts) => [number, number]>;

export function cacheRatio(name: keyof typeof CACHE_RATIOS, counts: RouterCounts): number {
  return ratio(...CACHE_RATIOS[name](counts));
}

/** For each ISP, a tally from every agent that ran a part of it. A private ISP has none. */
export function talliesByIsp(isps: number, tallies: readonly AgentTally[]): IspTally[][] {
  const byIsp = Array.from({ length: isps }, (): IspTally[] => []);
  for (const tally of tallies.flatMap(({ isps }) => isps)) byIsp[tally.isp]!.push(tally);
  return byIsp;
}

/** The counts of an ISP's routers, in their order. `tallies` has one from each agent that ran a part of it. */
export function routerCountsOf(tallies: readonly IspTally[]): RouterCounts[] {
  const routers = new Array<RouterCounts>(sumOf(tallies, ({ routers }) => routers.length));
  for (const tally of tallies)
    for (const [place, router] of tally.routers.entries()) routers[router] = tally.counts[place]!;
  return routers;
}

export function sumIsp(
  plan: IspPlan,
  tallies: readonly IspTally[],
  readings: PortReadings,
  changes: readonly Change[],
): IspSums {
  const routers = routerCountsOf(tallies);
  const caching = routers.filter((router, index) => plan.caches.sizes[index]! > 0 || router.inserts > 0);
  // Each ratio is averaged over the routers at which it is defined.
  const spread = (name: keyof typeof CACHE_RATIOS): Spread =>
    spreadOf(caching.filter((router) => CACHE_RATIOS[name](router)[1] > 0).map((router) => cacheRatio(name, router)));
  // A scheme may count fractions, so these are added in the order of the routers.
  const counters = tallies.flatMap((tally) => tally.counters).sort((a, b) => a.router - b.router);
  const transit = plan.borders.filter(({ relation }) => relation === "transit");
  const innerPorts = Array.from({ length: 2 * plan.links.length }, (_, arc) => plan.firstPort + arc);
  const ports = [...innerPorts, ...transit.flatMap(({ port }) => [port, port ^ 1])];
  return {
    counts: addCounts(routers),
    chr: spread("chr"),
    cf: spread("cf"),
    cer: spread("cer"),
    distinctNames: countDistinct(tallies),
    originSentBytes:
      sumOf(routers, ({ producedBytes }) => producedBytes) +
      sumOf(transit, ({ port }) => readings.countsAt.get(port ^ 1)?.dataBytes ?? 0),
    drops: dropsOver(ports, readings),
    costs: ownCostsOf(plan, changes, readings),
    control: addControl(tallies.flatMap(({ control }) => control)),
    counters: addCounters(counters.map(({ name, sum }) => [name, sum])),
  };
}

export function addCounts(parts: readonly RouterCounts[]): RouterCounts {
  const whole = new RouterCounts();
  for (const part of parts) {
    for (const key of SUMS) whole[key] += part[key];
    for (const key of PEAKS) whole[key] = Math.max(whole[key], part[key]);
  }
  return whole;
}

export function countDistinct(tallies: readonly IspTally[]): number {
  const cached = new DistinctNames();
  for (const tally of tallies) cached.merge(tally.cached);
  return cached.count;
}

export function addControl(parts: IspSums["control"]): IspSums["control"] {
  const kinds = new Map<string, ControlCounts>();
  for (const [kind, { messages, packets, bytes }] of parts) {
    const sum = kinds.get(kind) ?? { messages: 0, packets: 0, bytes: 0 };
    kinds.set(kind, { messages: sum.messages + messages, packets: sum.packets + packets, bytes: sum.bytes + bytes });
  }
  return byName(kinds);
}

export function addCounters(parts: IspSums["counters"]): IspSums["counters"] {
  const sums = new Map<string, number>();
  for (const [name, sum] of parts) sums.set(name, (sums.get(name) ?? 0) + sum);
  return byName(sums);
}

function byName<T>(entries: Map<string, T>): [string, T][] {
  return [...entries].sort(([a], [b]) => (a < b ? -1 : 1));
}
