import type { BandResults } from "../../../../shared/results/measures.js";
import type { Results } from "../../../../shared/results/results.js";
import { ratio, sumOf } from "../../../results/statistics.js";
import type { Reading } from "../outcome.js";
import { STATED, TOP } from "./deflection-set-up.js";

export const leaving: Reading = ({ totals }) => totals.serverLoad;
export const delayMs: Reading = ({ totals }) => totals.meanDelayMs;

/** In the last quarter of the run. */
export function leavingLate({ distributions }: Results): number {
  const { timeline } = distributions.totals;
  const late = timeline.slice(Math.floor(0.75 * timeline.length));
  return ratio(
    sumOf(late, (step) => step.originFetches),
    sumOf(late, (step) => step.requests),
  );
}

function bandsOf({ measures }: Results, from: number, to: number): BandResults[] {
  return measures!.ranks!.filter(({ fromRank }) => fromRank >= from && fromRank <= to);
}

function weightedMean(bands: BandResults[], mean: keyof BandResults, weight: keyof BandResults): number {
  return ratio(
    sumOf(bands, (band) => band[mean] * band[weight]),
    sumOf(bands, (band) => band[weight]),
  );
}

export const hitDelayMs: Reading = (results) =>
  weightedMean(bandsOf(results, 1, STATED.objects), "meanHitDelayMs", "cacheHits");

export function delayOfRanks(from: number, to: number): Reading {
  return (results) => weightedMean(bandsOf(results, from, to), "meanDelayMs", "requests");
}

/** The most popular objects' share of what leaves. */
export const topShare: Reading = (results) =>
  ratio(
    sumOf(bandsOf(results, 1, TOP), (band) => band.originFetches),
    results.totals.originFetches,
  );

/** The Data on each internal link over that of a mean client, from the idlest link up. */
export function linkLoads({ links, totals }: Results): number[] {
  const data = new Map<string, number>();
  for (const link of links.filter(({ kind }) => kind === "internal")) {
    const ends = [link.from, link.to].sort().join(" ");
    data.set(ends, (data.get(ends) ?? 0) + link.data);
  }
  const used = [...data.values()].map((packets) => (packets * STATED.clients) / totals.requests);
  return [...Array(STATED.links - used.length).fill(0), ...used.sort((a, b) => a - b)];
}

export const busiestLink: Reading = (results) => linkLoads(results).at(-1)!;
export const lightLinks: Reading = (results) => linkLoads(results).filter((load) => load > 0 && load < 1).length;
