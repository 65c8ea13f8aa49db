import type { Charge, Distributions, Monthly, RouterResults, Totals } from "../../shared/results/results.js";
import type { IspSums, RouterCounts } from "../../shared/results/tally.js";
import { addDrops, allDrops, type Drops } from "../../shared/results/tally.js";
import { monthlyOwnCosts } from "./bills.js";
import type { MeasuredTime } from "./readings.js";
import { deliveriesOf, outcomesOf } from "./requests.js";
import { meanAndDeviation, ratio, sumOf } from "./statistics.js";
import { addControl, addCounters, addCounts, cacheRatio } from "./sums.js";

/** All that is known of one ISP: the sums of its inside, and what is counted on its links to other ISPs. */
export interface IspCounts extends IspSums {
  borderDrops: Drops;
  /** To other ISPs, and by them. */
  paid: Charge;
  income: Charge;
}

/** What some ISPs' stores hold at the end. */
export interface Contents {
  distinctNames: number;
  entries: number;
}

export function routerResults(counts: RouterCounts): RouterResults {
  const { interests, hits, data, inserts, evictions, removals, produced, entries, peakPitEntries, peakTableEntries } =
    counts;
  return {
    interests,
    hits,
    data,
    inserts,
    evictions,
    removals,
    chr: cacheRatio("chr", counts),
    cf: cacheRatio("cf", counts),
    cer: cacheRatio("cer", counts),
    produced,
    entries,
    peakPitEntries,
    peakSitEntries: peakTableEntries,
    suggestions: counts.suggestions,
  };
}

/** The totals of one ISP, or of several. */
export function totalsOf(
  isps: readonly IspCounts[],
  contents: Contents,
  distributions: Distributions | undefined,
  hasChunks: boolean,
  measured: MeasuredTime,
): Totals {
  const counts = addCounts(isps.map((isp) => isp.counts));
  const dropsBy = addDrops(isps.flatMap((isp) => [isp.drops, isp.borderDrops]));
  const control = Object.fromEntries(addControl(isps.flatMap((isp) => isp.control)));
  return {
    ...outcomesOf(counts),
    transitBytes: counts.transitBytes,
    peeringBytes: counts.peeringBytes,
    bill: sumOf(isps, (isp) => (isp.costs?.transitBill ?? 0) + isp.paid.measured),
    income: sumOf(isps, (isp) => isp.income.measured),
    freeRiddenBytes: counts.freeRiddenBytes,
    ...deliveriesOf(counts, distributions, hasChunks),
    ...(hasChunks && {
      af: ratio(counts.downloadsShared, counts.downloads),
      aer: ratio(counts.chunksShared, counts.chunksOfShared),
    }),
    pathStretch: ratio(counts.linksCrossed, counts.routeLinks),
    ...cacheMetrics(isps),
    cacheDiversity: Math.min(1, ratio(contents.distinctNames, contents.entries)),
    peakPitEntries: counts.peakPitEntries,
    peakSitEntries: counts.peakTableEntries,
    drops: allDrops(dropsBy),
    controlBytes: sumOf(Object.values(control), ({ bytes }) => bytes),
    control,
    counters: Object.fromEntries(addCounters(isps.flatMap((isp) => isp.counters))),
    failedBy: {
      timeout: counts.failedTimeout,
      pitFull: counts.failedPitFull,
      noRoute: counts.failedNoRoute,
      routerDown: counts.failedRouterDown,
      duplicate: counts.failedDuplicate,
      scheme: counts.failedScheme,
    },
    dropsBy,
    monthly: monthlyOf(isps, measured),
    retryHits: counts.retryHits,
  };
}

function monthlyOf(isps: readonly IspCounts[], measured: MeasuredTime): Monthly {
  const transit = sumOf(isps, ({ costs, paid }) => monthlyOwnCosts(costs, measured).transit + paid.monthly);
  const caches = sumOf(isps, ({ costs }) => monthlyOwnCosts(costs, measured).caches);
  const income = sumOf(isps, (isp) => isp.income.monthly);
  return { transit, caches, income, total: transit + caches - income };
}

function cacheMetrics(isps: readonly IspSums[]): Pick<Totals, `${"chr" | "cf" | "cer"}${"Mean" | "Deviation"}`> {
  const [chrMean, chrDeviation] = meanAndDeviation(isps.map(({ chr }) => chr));
  const [cfMean, cfDeviation] = meanAndDeviation(isps.map(({ cf }) => cf));
  const [cerMean, cerDeviation] = meanAndDeviation(isps.map(({ cer }) => cer));
  return { chrMean, chrDeviation, cfMean, cfDeviation, cerMean, cerDeviation };
}
