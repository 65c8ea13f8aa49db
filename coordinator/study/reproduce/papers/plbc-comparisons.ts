import { formatCount } from "../../../../shared/base/units.js";
import type { Results } from "../../../../shared/results/results.js";
import { type Cause, shown, tooShort, unexplained } from "../cause.js";
import {
  type Comparison,
  compareFigure,
  compareOrder,
  formatMean,
  isNear,
  type Pair,
  POINTS,
  type Unit,
} from "../comparison.js";
import { meanOf, paired, type Samples } from "../outcome.js";
import { fewer, MEASURES, onRoutes, type Routers } from "./plbc-metrics.js";
import { type Metric, PC_PLUS, PLBC, POLICIES, type Policy, SIZES, TISCALI } from "./plbc-published.js";
import { REQUESTS, type Runs, SHORTER_REQUESTS } from "./plbc-runs.js";

/** Stores were full all through the measured time if at least this share of what they took pushed something out. */
const FULL = 0.97;

/** Why these runs cannot stand for the thesis's, if they cannot. */
export function unsettled(runs: Runs, policy: Policy, slots: number): Cause | undefined {
  const results = runs.of(policy, slots);
  if (results[0]!.totals.requests >= REQUESTS) return undefined;
  if (policy.counts) return tooShort("PLbC and CAC decide by counts, which sharpen all through a run. Use `--full`.");
  const isFull = meanOf(results.map(({ totals }) => totals.cerMean)) >= FULL;
  return isFull ? undefined : tooShort("The stores were still filling. Use `--full`.");
}

/** What can be tried on the same runs: the thesis's number of routers, or the other way to count hops. */
function attempt(
  runs: Runs,
  metric: Metric,
  published: string,
  results: Results[],
  read: (routers: Routers) => Samples,
) {
  const { unit } = MEASURES[metric];
  if (metric === "Hops") {
    const links = results.map(({ totals }) => totals.meanHops - totals.serverLoad);
    return unexplained(`Without the hop from the producer to its gateway, ours is ${formatMean(links, unit)}.`);
  }
  const { routers } = runs.network;
  const samples = read(fewer(routers));
  const tried =
    `Equally short routes are chosen otherwise here, and take in ${onRoutes(results[0]!).length} routers, where the ` +
    `thesis has ${routers}. Without the least busy backbone routers that make up the difference, ours is ${formatMean(samples, unit)}.`;
  return isNear(published, samples, unit) ? shown(tried) : unexplained(tried);
}

/** The cause that a shorter run shows, where there is one and the figure's own runs have shown none. */
function orShorter(first: Cause, published: string, shorter: Samples | undefined, unit: Unit): Cause {
  if (!shorter || first.kind === "shown by a run") return first;
  const finding = `A sensitivity run of ${formatCount(SHORTER_REQUESTS)} requests gives ${formatMean(shorter, unit)}.`;
  return isNear(published, shorter, unit)
    ? shown(`The figure fits a shorter run than the thesis states. ${finding}`)
    : { ...first, text: `${first.text} ${finding}` };
}

function withoutCaching(what: string, runs: Runs): Comparison {
  const { unit } = MEASURES.Hops;
  const published = runs.network.hopsWithoutCaching;
  const totals = runs.withoutCaching().map(({ totals }) => totals);
  const routes = totals.map(({ meanHops, pathStretch }) => meanHops / pathStretch);
  const tried = `An aggregated request counts only the hops to where it waits. Over whole routes, ours is ${formatMean(routes, unit)}.`;
  const cause = isNear(published, routes, unit) ? shown(tried) : unexplained(tried);
  return compareFigure(
    what,
    published,
    totals.map(({ meanHops }) => meanHops),
    unit,
    cause,
  );
}

/** The rows of one map. */
export function comparisons(runs: Runs): Comparison[] {
  const { network } = runs;
  const onMap = (what: string): string => (network === TISCALI ? what : `${what}, ${network.name}`);
  const read = (metric: Metric, policy: Policy, slots: number, routers = onRoutes): Samples =>
    runs.of(policy, slots).map((results) => MEASURES[metric].read(results, routers));
  const readShorter = (metric: Metric, policy: Policy, slots: number): Samples | undefined =>
    runs.shorter(policy, slots)?.map((results) => MEASURES[metric].read(results, onRoutes));

  const figures = (metric: Metric, policy: Policy): Comparison[] =>
    SIZES.flatMap((slots, size) => {
      const published = network.figures[metric][policy.name]?.[size];
      if (published === undefined) return [];
      const over = (routers: Routers): Samples => read(metric, policy, slots, routers);
      const { unit } = MEASURES[metric];
      const first = attempt(runs, metric, published, runs.of(policy, slots), over);
      const cause =
        unsettled(runs, policy, slots) ?? orShorter(first, published, readShorter(metric, policy, slots), unit);
      const what = onMap(`${metric} of ${policy.name}, ${formatCount(slots)} slots`);
      return compareFigure(what, published, over(onRoutes), unit, cause);
    });

  const eitherUnsettled = (slots: number) => unsettled(runs, PLBC, slots) ?? unsettled(runs, PC_PLUS, slots);
  const cerGaps = SIZES.map((slots, size) => {
    const published = network.cerBelowPcPlus[size]!;
    const over = (routers: Routers): Samples => {
      const ours = read("CER", PLBC, slots, routers);
      return paired(read("CER", PC_PLUS, slots, routers), ours, (a, b) => a - b);
    };
    const first = attempt(runs, "CER", published, runs.of(PLBC, slots), over);
    const [ofPcPlus, ofPlbc] = [PC_PLUS, PLBC].map((policy) => readShorter("CER", policy, slots));
    const shorter = ofPcPlus && ofPlbc && paired(ofPcPlus, ofPlbc, (a, b) => a - b);
    const cause = eitherUnsettled(slots) ?? orShorter(first, published, shorter, POINTS);
    const what = onMap(`CER of PC+ less PLbC's, ${formatCount(slots)} slots`);
    return compareFigure(what, published, over(onRoutes), POINTS, cause);
  });
  const order = (what: string, a: Policy, b: Policy, sizes: number[]): Comparison => {
    const pairs = sizes.map((slots): Pair => [read("CHR", a, slots), read("CHR", b, slots)]);
    return compareOrder(onMap(what), pairs, POINTS, sizes.map(eitherUnsettled).find(Boolean));
  };

  return [
    ...(Object.keys(MEASURES) as Metric[]).flatMap((metric) => POLICIES.flatMap((policy) => figures(metric, policy))),
    ...cerGaps,
    withoutCaching(onMap("Hops without caching"), runs),
    order("PLbC's CHR is above PC+'s with 100 and 1,000 slots", PLBC, PC_PLUS, [100, 1000]),
    order("PC+'s is above PLbC's with 10,000", PC_PLUS, PLBC, [10_000]),
  ];
}
