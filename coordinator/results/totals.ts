import { DistinctNames } from "../../shared/distinct-names.js";
import { RunError } from "../../shared/errors.js";
import { type ControlCounts, type IspReport, RouterCounts } from "../../shared/report.js";
import type { Distributions, RouterResults, Totals } from "../../shared/results.js";
import { NS_PER_MS } from "../../shared/units.js";
import { percentileMs } from "./distributions.js";
import { meanAndDeviation, ratio, sumOf } from "./statistics.js";

/** All that is known of one ISP. */
export interface IspCounts {
  /** In the order of the routers. */
  routers: RouterCounts[];
  /** Those of the routers that have a cache. */
  caching: RouterCounts[];
  /** One from each agent that ran a part of it. */
  reports: IspReport[];
  drops: number;
  bill: number;
  income: number;
}

const COUNTS = Object.keys(new RouterCounts()) as (keyof RouterCounts)[];

function sum(parts: readonly RouterCounts[]): RouterCounts {
  const whole = new RouterCounts();
  for (const part of parts) for (const key of COUNTS) whole[key] += part[key];
  return whole;
}

export function routerResults(counts: RouterCounts): RouterResults {
  const { interests, hits, data, inserts, evictions, removals, produced, entries, peakPitEntries, peakTableEntries } =
    counts;
  const [chr, cf, cer] = [ratio(hits, interests), ratio(inserts, data), ratio(evictions, inserts)];
  return {
    interests,
    hits,
    data,
    inserts,
    evictions,
    removals,
    chr,
    cf,
    cer,
    produced,
    entries,
    peakPitEntries,
    peakSitEntries: peakTableEntries,
  };
}

/** The totals of one ISP, or of several. */
export function totalsOf(
  isps: readonly IspCounts[],
  distributions: Distributions | undefined,
  hasChunks: boolean,
): Totals {
  const routers = isps.flatMap((isp) => isp.routers);
  const counts = sum(routers);
  const { requests, cacheHits, aggregated, replicaHits, originFetches, failed } = counts;
  const answered = cacheHits + aggregated + replicaHits + originFetches;
  if (answered + failed !== requests) {
    throw new RunError(`${requests} requests were issued, but ${answered + failed} ended. This is a bug in Cachefed.`);
  }
  const cached = new DistinctNames();
  for (const { reports } of isps) for (const report of reports) cached.merge(report.cached);
  const control = controlOf(isps);
  const peak = (key: keyof RouterCounts): number => routers.reduce((most, router) => Math.max(most, router[key]), 0);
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
    bill: sumOf(isps, (isp) => isp.bill),
    income: sumOf(isps, (isp) => isp.income),
    freeRiddenBytes: counts.freeRiddenBytes,
    deliveredBytes: counts.deliveredBytes,
    byteHitRatio: ratio(counts.cacheHitBytes, counts.deliveredBytes),
    serverLoad: ratio(originFetches, requests),
    originBytes: counts.originBytes,
    ...(distributions && {
      delayP50Ms: percentileMs(distributions.delays, 50),
      delayP95Ms: percentileMs(distributions.delays, 95),
      delayP99Ms: percentileMs(distributions.delays, 99),
    }),
    retransmissions: counts.retransmissions,
    ...(hasChunks && downloadMetrics(counts, distributions)),
    pathStretch: ratio(counts.linksCrossed, counts.routeLinks),
    ...cacheMetrics(isps.flatMap((isp) => isp.caching)),
    cacheDiversity: Math.min(1, ratio(cached.count, counts.entries)),
    peakPitEntries: peak("peakPitEntries"),
    peakSitEntries: peak("peakTableEntries"),
    drops: sumOf(isps, (isp) => isp.drops),
    controlBytes: sumOf(Object.values(control), ({ bytes }) => bytes),
    control,
    counters: countersOf(isps),
  };
}

function downloadMetrics(counts: RouterCounts, distributions: Distributions | undefined): Partial<Totals> {
  const { downloads, downloadsCompleted, downloadsFailed } = counts;
  return {
    downloads,
    downloadsCompleted,
    downloadsFailed,
    meanDownloadMs: ratio(counts.downloadNs, downloadsCompleted * NS_PER_MS),
    ...(distributions && {
      downloadP50Ms: percentileMs(distributions.downloads, 50),
      downloadP95Ms: percentileMs(distributions.downloads, 95),
    }),
    af: ratio(counts.downloadsShared, downloads),
    aer: ratio(counts.chunksShared, counts.chunksOfShared),
  };
}

/** Each ratio is averaged over the routers at which it is defined. */
function cacheMetrics(caching: RouterCounts[]): Pick<Totals, `${"chr" | "cf" | "cer"}${"Mean" | "Deviation"}`> {
  const spread = (part: keyof RouterCounts, whole: keyof RouterCounts): [number, number] =>
    meanAndDeviation(caching.filter((router) => router[whole] > 0).map((router) => router[part] / router[whole]));
  const [chrMean, chrDeviation] = spread("hits", "interests");
  const [cfMean, cfDeviation] = spread("inserts", "data");
  const [cerMean, cerDeviation] = spread("evictions", "inserts");
  return { chrMean, chrDeviation, cfMean, cfDeviation, cerMean, cerDeviation };
}

function byName<T>(entries: Map<string, T>): Record<string, T> {
  return Object.fromEntries([...entries].sort(([a], [b]) => (a < b ? -1 : 1)));
}

function controlOf(isps: readonly IspCounts[]): Totals["control"] {
  const kinds = new Map<string, ControlCounts>();
  for (const [kind, { messages, packets, bytes }] of isps.flatMap(({ reports }) =>
    reports.flatMap(({ control }) => control),
  )) {
    const sum = kinds.get(kind) ?? { messages: 0, packets: 0, bytes: 0 };
    kinds.set(kind, { messages: sum.messages + messages, packets: sum.packets + packets, bytes: sum.bytes + bytes });
  }
  return byName(kinds);
}

/** A scheme may count fractions, so these are added in the order of the routers. */
function countersOf(isps: readonly IspCounts[]): Totals["counters"] {
  const sums = new Map<string, number>();
  for (const { reports } of isps) {
    const counters = reports.flatMap((report) => report.counters).sort((a, b) => a.router - b.router);
    for (const { name, sum } of counters) sums.set(name, (sums.get(name) ?? 0) + sum);
  }
  return byName(sums);
}
