import { RunError } from "../../shared/errors.js";
import { type AgentReport, RouterCounts } from "../../shared/report.js";
import { RESULTS_VERSION, type Results, type RouterResults, type Totals } from "../../shared/results.js";
import { NS_PER_MS, NS_PER_SECOND } from "../../shared/units.js";
import type { World } from "../world/world.js";
import { linkResults } from "./links.js";

const COUNTS = Object.keys(new RouterCounts()) as (keyof RouterCounts)[];

export function ratio(part: number, whole: number): number {
  return whole === 0 ? 0 : part / whole;
}

/** Makes one result of the agents' reports. Everything is added in the world's order, never in the agents'. */
export function mergeResults(world: World, reports: readonly AgentReport[]): Results {
  const counts = world.isps.map(({ map }) => new Array<RouterCounts>(map.routers.length));
  for (const isp of reports.flatMap((report) => report.isps)) {
    for (const [place, router] of isp.routers.entries()) counts[isp.isp]![router] = isp.counts[place]!;
  }
  const { links, dropsByIsp } = linkResults(world, reports);
  const sums = counts.map(sum);
  const { seed, durationNs, warmupNs } = world.settings;
  const endNs = Number.isFinite(durationNs) ? durationNs : Math.max(...reports.map((report) => report.lastRequestNs));
  return {
    version: RESULTS_VERSION,
    seed,
    measuredSeconds: Math.max(0, endNs - warmupNs) / NS_PER_SECOND,
    totals: totalsOf(
      sum(sums),
      dropsByIsp.reduce((all, drops) => all + drops),
    ),
    isps: Object.fromEntries(world.isps.map(({ plan }, isp) => [plan.name, totalsOf(sums[isp]!, dropsByIsp[isp]!)])),
    routers: Object.fromEntries(
      world.isps.flatMap(({ plan }, isp) =>
        plan.routerNames.map((name, router) => [`${plan.name}/${name}`, routerResults(counts[isp]![router]!)]),
      ),
    ),
    links,
  };
}

function sum(parts: readonly RouterCounts[]): RouterCounts {
  const whole = new RouterCounts();
  for (const key of COUNTS) for (const part of parts) whole[key] += part[key];
  return whole;
}

function totalsOf(counts: RouterCounts, drops: number): Totals {
  const { requests, cacheHits, aggregated, replicaHits, originFetches, failed } = counts;
  const answered = cacheHits + aggregated + replicaHits + originFetches;
  if (answered + failed !== requests) {
    throw new RunError(`${requests} requests were issued, but ${answered + failed} ended. This is a bug in Cachefed.`);
  }
  return {
    requests,
    cacheHits,
    aggregated,
    replicaHits,
    originFetches,
    failed,
    hitRatio: ratio(cacheHits, requests),
    meanDelayMs: ratio(counts.delayNs, answered * NS_PER_MS),
    meanHops: ratio(counts.milliHops, answered * 1000),
    transitBytes: counts.transitBytes,
    peeringBytes: counts.peeringBytes,
    drops,
  };
}

function routerResults({
  interests,
  hits,
  data,
  inserts,
  evictions,
  entries,
  peakPitEntries,
}: RouterCounts): RouterResults {
  return { interests, hits, data, inserts, evictions, entries, peakPitEntries };
}
