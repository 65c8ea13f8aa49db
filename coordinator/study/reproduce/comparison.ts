import { type Estimate, estimate } from "../sweep/estimate.js";
import { type Cause, type Explanation, NOT_EXAMINED } from "./cause.js";
import { paired, type Samples } from "./outcome.js";

/** A figure this near to the published one agrees with it, as a share of that one. */
const TOLERANCE = 0.05;
/** Our interval may reach this many tolerances to each side, and still show agreement. */
const WIDEST = 2;
const TOO_WIDE = "Our interval is too wide for a verdict. More replications narrow it.";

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

export type Verdict = "agrees" | "inconclusive" | "differs" | "holds" | "does not hold" | "too short to judge";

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
  /** Present when a figure differs, or an ordering does not hold. */
  explanation?: Explanation;
  /** Present when the run departs from the paper's stated set-up. Such a row is not counted. */
  sensitivity?: true;
}

const inUnit = (samples: Samples, { factor }: Unit): Estimate => estimate(samples.map((sample) => factor * sample));

/** The value of a published figure, and how far from it ours may be. Its last digit says how it was rounded. */
function targetOf(published: string): { value: number; tolerance: number } {
  const [from, to] = published.split(" to ");
  if (to !== undefined) {
    const [low, high] = [targetOf(from!), targetOf(to)];
    const [least, most] = [low.value - low.tolerance, high.value + high.tolerance];
    return { value: (least + most) / 2, tolerance: (most - least) / 2 };
  }
  const value = Number(published.replaceAll(",", ""));
  const rounding = 0.5 / 10 ** (published.split(".")[1]?.length ?? 0);
  return { value, tolerance: Math.max(rounding, TOLERANCE * value) };
}

/** Whether the mean is within the tolerance of a published figure: the test of a run that is to show a cause. */
export function isNear(published: string, samples: Samples, unit: Unit): boolean {
  const { value, tolerance } = targetOf(published);
  return Math.abs(inUnit(samples, unit).mean - value) <= tolerance;
}

type Unjudged = Omit<Comparison, "verdict">;

function judged(row: Unjudged, verdict: Verdict, { kind, text }: Cause): Comparison {
  if (kind === "too short") return { ...row, verdict: "too short to judge", cause: text };
  if (verdict === "agrees" || verdict === "holds") return { ...row, verdict };
  if (verdict === "inconclusive") return { ...row, verdict, cause: TOO_WIDE };
  return { ...row, verdict, cause: text, explanation: kind };
}

/** `published` is text in the unit: a number, or a range such as `3 to 4`. */
export function compareFigure(
  what: string,
  published: string,
  samples: Samples,
  unit: Unit,
  cause = NOT_EXAMINED,
): Comparison {
  const ours = inUnit(samples, unit);
  const { value, tolerance } = targetOf(published);
  const halfWidth = (ours.high ?? ours.mean) - ours.mean;
  const isNarrow = halfWidth <= WIDEST * tolerance;
  const row = { what, published: published + unit.suffix, ours, unit };
  if (isNear(published, samples, unit)) return judged(row, isNarrow ? "agrees" : "inconclusive", cause);
  const isApart = halfWidth < Math.abs(ours.mean - value) && (isNarrow || halfWidth < Math.abs(ours.mean));
  return judged(row, isApart ? "differs" : "inconclusive", cause);
}

/** Marks a row whose run departs from the paper's stated set-up. The counts leave it out. */
export function sensitivityRun(row: Comparison): Comparison {
  return { ...row, sensitivity: true };
}

/** 1 if the margins' interval is above zero, -1 if none of it is, else 0. */
function signOf(margins: Samples): number {
  const { mean, low = mean, high = mean } = estimate(margins);
  if (low > 0) return 1;
  return high <= 0 ? -1 : 0;
}

function judge(what: string, signs: number[], ours: Estimate, unit: Unit, cause: Cause): Comparison {
  const cases = { held: signs.filter((sign) => sign > 0).length, of: signs.length };
  const row = { what, published: undefined, ours, unit, cases };
  if (signs.includes(-1)) return judged(row, "does not hold", cause);
  return judged(row, signs.includes(0) ? "inconclusive" : "holds", cause);
}

export type Pair = readonly [Samples, Samples];

const differences = (pairs: readonly Pair[]): Samples[] => pairs.map(([a, b]) => paired(a, b, (x, y) => x - y));

/** The claim that in each pair the first is above the second. */
export function compareOrder(what: string, pairs: readonly Pair[], unit: Unit, cause = NOT_EXAMINED): Comparison {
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
  cause = NOT_EXAMINED,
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
