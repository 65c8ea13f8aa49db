import { type Estimate, estimate } from "../sweep/estimate.js";
import { paired, type Samples } from "./outcome.js";

/** A figure this near to the published one agrees with it, as a share of that one. */
const TOLERANCE = 0.05;
const UNEXPLAINED = "Unexplained.";

/** How a quantity is written. Values are kept in this unit too: a share of 0.83 is 83 in `PERCENT`. */
export interface Unit {
  suffix: string;
  factor: number;
  decimals: number;
}

export const PERCENT: Unit = { suffix: "%", factor: 100, decimals: 1 };
export const POINTS: Unit = { suffix: " points", factor: 100, decimals: 1 };
export const MS: Unit = { suffix: " ms", factor: 1, decimals: 1 };
export const plain = (decimals: number, suffix = ""): Unit => ({ suffix, factor: 1, decimals });

export type Verdict = "agrees" | "inconclusive" | "differs" | "holds" | "does not hold";

/** A row of the table: a published figure or ordering, and what we measure. */
export interface Comparison {
  what: string;
  /** As the paper writes it. An ordering has none. */
  published: string | undefined;
  /** For an ordering, the margin in the case that favours it least. */
  ours: Estimate;
  unit: Unit;
  verdict: Verdict;
  /** For an ordering: in how many of its cases it holds. */
  cases?: { held: number; of: number };
  /** Present when a figure does not agree, or an ordering does not hold. */
  cause?: string;
}

const inUnit = (samples: Samples, { factor }: Unit): Estimate => estimate(samples.map((sample) => factor * sample));

/** `published` is text in the unit, as its last digit says how far it may have been rounded. */
export function compareFigure(
  what: string,
  published: string,
  samples: Samples,
  unit: Unit,
  cause = UNEXPLAINED,
): Comparison {
  const ours = inUnit(samples, unit);
  const value = Number(published.replaceAll(",", ""));
  const rounding = 0.5 / 10 ** (published.split(".")[1]?.length ?? 0);
  const excess = Math.abs(ours.mean - value) - Math.max(rounding, TOLERANCE * value);
  const row = { what, published: published + unit.suffix, ours, unit };
  if (excess <= 0) return { ...row, verdict: "agrees" };
  const isCovered = ours.low !== undefined && ours.low <= value && value <= ours.high!;
  return { ...row, verdict: isCovered ? "inconclusive" : "differs", cause };
}

/** 1 if the margins are above zero, by their interval or in every replication; -1 if likewise not; else 0. */
function signOf(margins: Samples): number {
  const { mean, low = mean, high = mean } = estimate(margins);
  if (low > 0 || margins.every((margin) => margin > 0)) return 1;
  return high < 0 || margins.every((margin) => margin <= 0) ? -1 : 0;
}

function judge(what: string, signs: number[], ours: Estimate, unit: Unit, cause: string): Comparison {
  const cases = { held: signs.filter((sign) => sign > 0).length, of: signs.length };
  const row = { what, published: undefined, ours, unit, cases };
  if (signs.includes(-1)) return { ...row, verdict: "does not hold", cause };
  return { ...row, verdict: signs.includes(0) ? "inconclusive" : "holds" };
}

export type Pair = readonly [Samples, Samples];

const differences = (pairs: readonly Pair[]): Samples[] => pairs.map(([a, b]) => paired(a, b, (x, y) => x - y));

/** The claim that in each pair the first is above the second. */
export function compareOrder(what: string, pairs: readonly Pair[], unit: Unit, cause = UNEXPLAINED): Comparison {
  const margins = differences(pairs);
  const least = margins.map((samples) => inUnit(samples, unit)).reduce((a, b) => (b.mean < a.mean ? b : a));
  return judge(what, margins.map(signOf), least, unit, cause);
}

/** The claim that the two of each pair are less than `limit` apart. */
export function compareLikeness(
  what: string,
  pairs: readonly Pair[],
  limit: number,
  unit: Unit,
  cause = UNEXPLAINED,
): Comparison {
  const gaps = differences(pairs);
  const widest = gaps.map((gap) => inUnit(gap, unit)).reduce((a, b) => (Math.abs(b.mean) > Math.abs(a.mean) ? b : a));
  const signs = gaps.map((gap) => Math.min(signOf(gap.map((d) => limit - d)), signOf(gap.map((d) => limit + d))));
  return judge(what, signs, widest, unit, cause);
}

/** `43.6 ± 0.2%` */
export function formatEstimate({ mean, high }: Estimate, { suffix, decimals }: Unit): string {
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals, signDisplay: "negative" } as const;
  const number = (value: number): string => value.toLocaleString("en-US", digits).replace("-", "−");
  return number(mean) + (high === undefined ? "" : ` ± ${number(high - mean)}`) + suffix;
}

export function formatSamples(samples: Samples, unit: Unit): string {
  return formatEstimate(inUnit(samples, unit), unit);
}

/** The mean alone, for use in a sentence. */
export function formatMean(samples: Samples, unit: Unit): string {
  return formatEstimate({ n: 1, mean: inUnit(samples, unit).mean }, unit);
}
