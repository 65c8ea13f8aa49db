import type { Results } from "../../../../shared/results/results.js";
import { meanOf, type Outcome, type Reading, type Samples } from "../outcome.js";
import { type Experiment, type Scale, type Setting, sweptValues } from "../paper.js";

export const SCENARIO = "five-routers";
export const DURATION_SECONDS = 10_000;
export const WARMUP_SECONDS = 4000;
export const LEVELS = [1, 2, 3, 4, 5];
/** The thesis draws its figures for this size only. */
export const SLOTS = 100;
export const ONE = "r1";
export const FOUR = ["r1", "r2", "r3", "r4"];
export const REPLACEMENTS = { LRU: "lru", LFU: "lfu", Random: "random" };
/** A cold start is short and noisy, so it is run this many times as often. */
export const COLD_STARTS = 8;
/** The stores are warm once the hit ratio since the start stays above this share of the settled one. */
export const WARM = 0.75;

/** One case of the thesis. */
export interface Case {
  at: unknown;
  slots: number;
  p: number;
  replacement: string;
}

export const ALWAYS_LFU = { name: "Always + LFU", p: 1, replacement: "lfu" };
export const ALWAYS_LRU = { name: "Always + LRU", p: 1, replacement: "lru" };
export const RARELY_LRU = { name: "Prob(0.01) + LRU", p: 0.01, replacement: "lru" };
export const ALWAYS_RANDOM = { name: "Always + random", p: 1, replacement: "random" };
export const POLICIES = [ALWAYS_LFU, ALWAYS_LRU, RARELY_LRU, ALWAYS_RANDOM];
export type Policy = Pick<Case, "p" | "replacement">;

export function gridOf(scale: Scale): { sizes: number[]; chances: number[] } {
  const sizes = { quick: [SLOTS], default: [10, SLOTS], full: sweptValues(SCENARIO, "isps.line.cache.size") }[scale];
  const chances = scale === "quick" ? [1, 0.01] : sweptValues(SCENARIO, "isps.line.cache.placement.p");
  return { sizes, chances } as { sizes: number[]; chances: number[] };
}

const sweep = (at: unknown, sizes: number[], chances: number[], replacements: string[]): Experiment["sweep"] => ({
  "isps.line.demand.at": [at],
  "isps.line.cache.size": sizes,
  "isps.line.cache.placement.p": chances,
  "isps.line.cache.replacement": replacements,
});

export function experiments({ scale, share, replications }: Setting): Record<string, Experiment> {
  const set = { run: { duration: `${share * DURATION_SECONDS}s`, warmup: `${share * WARMUP_SECONDS}s` } };
  const { sizes, chances } = gridOf(scale);
  const replacements = Object.values(REPLACEMENTS);
  const coldStart = (p: number, policies = replacements, stores = {}): Experiment => ({
    // Long enough to pass the mark, and short enough for the timeline's steps to show when.
    set: { run: { duration: `${Math.ceil(100 / Math.sqrt(p))}s` }, ...stores },
    sweep: sweep(ONE, [SLOTS], [p], policies),
    replications: COLD_STARTS * replications,
  });
  return {
    grid: { set, sweep: sweep(ONE, sizes, chances, replacements) },
    four: { set, sweep: sweep(FOUR, [SLOTS], chances, replacements) },
    "perfect-lfu": { set, sweep: sweep(ONE, [SLOTS], chances, ["perfect-lfu"]) },
    ...Object.fromEntries(chances.map((p) => [`cold-${p}`, coldStart(p)])),
    ...Object.fromEntries(
      chances.map((p) => [`cold-alone-${p}`, coldStart(p, ["lfu"], { "isps.line.cache.at": ONE })]),
    ),
  };
}

/** When the hit ratio since the start was last below this one. */
function secondsBelow({ distributions }: Results, hitRatio: number): number {
  let [surplus, seconds] = [0, 0];
  for (const { toSeconds, requests, cacheHits } of distributions.totals.timeline) {
    surplus += cacheHits - hitRatio * requests;
    if (surplus < 0) seconds = toSeconds;
  }
  return seconds;
}

/** The finished runs, by case. */
export class Runs {
  constructor(private readonly outcomes: Record<string, Outcome>) {}

  read(reading: Reading, { at, slots, p, replacement }: Case): Samples {
    const experiment = replacement === "perfect-lfu" ? replacement : at === ONE ? "grid" : "four";
    return this.outcomes[experiment]!.read(reading, at, slots, p, replacement);
  }

  hitRatio(at: unknown, policy: Policy, level: number): Samples {
    return this.read(({ routers }) => routers[`line/r${level}`]!.chr, { ...policy, at, slots: SLOTS });
  }

  warmUpSeconds({ p, replacement }: Policy): Samples {
    const settled = meanOf(this.read(({ totals }) => totals.hitRatio, { at: ONE, slots: SLOTS, p, replacement }));
    const reading: Reading = (results) => secondsBelow(results, WARM * settled);
    return this.outcomes[`cold-${p}`]!.read(reading, ONE, SLOTS, p, replacement);
  }

  /** The same for LFU where only the first router has a store. */
  warmUpSecondsAlone(p: number): Samples {
    const settled = meanOf(this.hitRatio(ONE, { p, replacement: "lfu" }, 1));
    return this.outcomes[`cold-alone-${p}`]!.read(
      (results) => secondsBelow(results, WARM * settled),
      ONE,
      SLOTS,
      p,
      "lfu",
    );
  }
}
