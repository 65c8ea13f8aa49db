import { NS_PER_MS, NS_PER_SECOND } from "../../shared/base/units.js";
import {
  coarsen,
  DELAY_BINS,
  type DistributionCounts,
  FIRST_STEP_NS,
  RANK_BINS,
  TIMELINE_ROW,
} from "../../shared/maths/bins.js";
import type { Distributions } from "../../shared/results/results.js";
import { ratio, sumOf } from "./statistics.js";

/** The step that all timelines of a run take. */
export function commonStepNs(parts: readonly DistributionCounts[]): number {
  return parts.reduce((step, { stepNs }) => Math.max(step, stepNs), FIRST_STEP_NS);
}

function addUp(columns: readonly Float64Array[], isMaximum: (at: number) => boolean = () => false): Float64Array {
  const whole = new Float64Array(Math.max(0, ...columns.map(({ length }) => length)));
  for (const column of columns) {
    for (const [at, value] of column.entries())
      whole[at] = isMaximum(at) ? Math.max(whole[at]!, value) : whole[at]! + value;
  }
  return whole;
}

/** The rows of a table of counts that are not empty, with their numbers. */
function rowsOf(counts: Float64Array, width: number): [number, number[]][] {
  const rows = Array.from({ length: counts.length / width }, (_, row) => [
    ...counts.subarray(row * width, (row + 1) * width),
  ]);
  return [...rows.entries()].filter(([, [count]]) => count! > 0);
}

export function mergeDistributions(
  parts: readonly DistributionCounts[],
  stepNs: number,
  fromNs: number,
): Distributions {
  for (const part of parts) while (part.stepNs < stepNs) coarsen(part);
  const timeline = rowsOf(addUp(parts.map((part) => part.timeline)), TIMELINE_ROW);
  const ranks = rowsOf(addUp(parts.map((part) => part.ranks)), 2);
  return {
    timeline: timeline.map(([step, [requests = 0, cacheHits = 0, originFetches = 0, failed = 0, delayUs = 0]]) => ({
      fromSeconds: (fromNs + step * stepNs) / NS_PER_SECOND,
      toSeconds: (fromNs + (step + 1) * stepNs) / NS_PER_SECOND,
      requests,
      cacheHits,
      originFetches,
      failed,
      hitRatio: cacheHits / requests,
      meanDelayMs: ratio(delayUs, 1000 * (requests - failed)),
    })),
    ranks: ranks.map(([bin, [requests = 0, cacheHits = 0]]) => ({
      fromRank: RANK_BINS.start(bin),
      toRank: RANK_BINS.start(bin + 1) - 1,
      requests,
      cacheHits,
      hitRatio: cacheHits / requests,
    })),
    delays: mergeTimes(parts.map((part) => part.delays)),
    downloads: mergeTimes(parts.map((part) => part.downloads)),
  };
}

function mergeTimes(histograms: readonly Float64Array[]): Distributions["delays"] {
  return rowsOf(
    addUp(histograms, (at) => at % 2 === 1),
    2,
  ).map(([bin, [requests = 0, longestNs = 0]]) => ({
    fromMs: (DELAY_BINS.start(bin) - 1) / NS_PER_MS,
    toMs: longestNs / NS_PER_MS,
    requests,
  }));
}

/** The time within which this percentage of them were done. */
export function percentileMs(times: Distributions["delays"], percent: number): number {
  let wanted = Math.ceil((percent * sumOf(times, (bin) => bin.requests)) / 100);
  for (const { requests, toMs } of times) {
    wanted -= requests;
    if (wanted <= 0) return toMs;
  }
  return 0;
}
