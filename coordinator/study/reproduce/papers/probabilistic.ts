import { formatCount } from "../../../../shared/base/units.js";
import {
  type Comparison,
  compareLikeness,
  compareOrder,
  formatMean,
  type Pair,
  PERCENT,
  POINTS,
} from "../comparison.js";
import { lineFigure, logAxis } from "../figures.js";
import { type Outcome, plotted, type Samples } from "../outcome.js";
import { type Assessment, type Paper, type Scale, sweptValues } from "../paper.js";

const SCENARIO = "five-routers";
const DURATION_SECONDS = 10_000;
const WARMUP_SECONDS = 4000;
const LEVELS = [1, 2, 3, 4, 5];
/** The thesis draws its figures for this size only. */
const SLOTS = 100;
const ONE = "r1";
const FOUR = ["r1", "r2", "r3", "r4"];

const ALWAYS_LFU = { name: "Always + LFU", p: 1, replacement: "lfu" };
const ALWAYS_LRU = { name: "Always + LRU", p: 1, replacement: "lru" };
const RARELY_LRU = { name: "Prob(0.01) + LRU", p: 0.01, replacement: "lru" };
const ALWAYS_RANDOM = { name: "Always + random", p: 1, replacement: "random" };
const POLICIES = [ALWAYS_LFU, ALWAYS_LRU, RARELY_LRU, ALWAYS_RANDOM];
type Policy = typeof ALWAYS_LFU;

type Outcomes = Record<"grid" | "perfect-lfu", Outcome>;

function gridOf(scale: Scale): { sizes: number[]; chances: number[] } {
  const sizes = { quick: [SLOTS], default: [10, SLOTS], full: sweptValues(SCENARIO, "isps.line.cache.size") }[scale];
  const chances = scale === "quick" ? [1, 0.01] : sweptValues(SCENARIO, "isps.line.cache.placement.p");
  return { sizes, chances } as { sizes: number[]; chances: number[] };
}

function hitRatio(outcome: Outcome, at: unknown, { p, replacement }: Policy, level: number): Samples {
  return outcome.read(({ routers }) => routers[`line/r${level}`]!.chr, at, SLOTS, p, replacement);
}

function serverLoad(grid: Outcome, ...point: [at: unknown, slots: number, p: number, replacement: string]): Samples {
  return grid.read(({ totals }) => totals.serverLoad, ...point);
}

function comparisons({ grid, "perfect-lfu": perfect }: Outcomes, scale: Scale): Comparison[] {
  const byLevel = (at: unknown, a: Policy, b: Policy, levels = LEVELS, outcomeOfA = grid): Pair[] =>
    levels.map((level) => [hitRatio(outcomeOfA, at, a, level), hitRatio(grid, at, b, level)]);
  const againstOthers = (lfu: Policy, outcome: Outcome): Pair[] =>
    POLICIES.slice(1).flatMap((other) => byLevel(ONE, lfu, other, LEVELS, outcome));

  const { sizes, chances } = gridOf(scale);
  const loads = (replacement: string, pairs: [number, number][]): Pair[] =>
    [ONE, FOUR].flatMap((at) =>
      sizes.flatMap((slots) =>
        pairs.map(
          ([a, b]): Pair => [serverLoad(grid, at, slots, a, replacement), serverLoad(grid, at, slots, b, replacement)],
        ),
      ),
    );
  const lower = chances.slice(1);
  const eachStep = lower.map((p, step): [number, number] => [chances[step]!, p]);
  const againstAlways = lower.map((p): [number, number] => [p, 1]);
  const whichLfu =
    "The thesis does not say which LFU it ran. Ours forgets an evicted entry's count. " +
    "The next row has `perfect-lfu`, which keeps it.";
  const diversity = (p: number): string =>
    formatMean(
      grid.read(({ totals }) => totals.cacheDiversity, ONE, SLOTS, p, "random"),
      PERCENT,
    );
  const sameCopies =
    "With p = 1, all routers on the way store the same Data, and a lower p spreads it: distinct names are " +
    `${diversity(1)} of all entries at p = 1, and ${diversity(0.01)} at 0.01. The next row is for one cache alone.`;
  const perfectLfu = { ...ALWAYS_LFU, replacement: "perfect-lfu" };
  return [
    compareOrder("Prob(0.01) + LRU beats Always + LRU at every router", byLevel(ONE, RARELY_LRU, ALWAYS_LRU), POINTS),
    compareOrder("Always: LRU beats random at the first router", byLevel(ONE, ALWAYS_LRU, ALWAYS_RANDOM, [1]), POINTS),
    compareOrder(
      "Always: random beats LRU beyond it",
      byLevel(ONE, ALWAYS_RANDOM, ALWAYS_LRU, LEVELS.slice(1)),
      POINTS,
    ),
    compareOrder("Always + LFU is the best at every router", againstOthers(ALWAYS_LFU, grid), POINTS, whichLfu),
    compareOrder("The same with perfect-lfu", againstOthers(perfectLfu, perfect), POINTS),
    compareOrder(
      "Four consumers raise Always + LRU at r2 to r4",
      [2, 3, 4].map((level) => [hitRatio(grid, FOUR, ALWAYS_LRU, level), hitRatio(grid, ONE, ALWAYS_LRU, level)]),
      POINTS,
    ),
    compareLikeness(
      "With four, Always + LFU is within 3 points of Prob(0.01) + LRU",
      byLevel(FOUR, ALWAYS_LFU, RARELY_LRU),
      0.03,
      POINTS,
    ),
    compareOrder("LRU: each lower p lowers the server's load", loads("lru", eachStep), POINTS),
    compareLikeness(
      "Random: p moves that load by under 1 point",
      loads("random", againstAlways),
      0.01,
      POINTS,
      sameCopies,
    ),
    compareLikeness(
      "Random: p moves the first router's hit ratio by under 1 point",
      lower.flatMap((p) => byLevel(ONE, { ...ALWAYS_RANDOM, p }, ALWAYS_RANDOM, [1])),
      0.01,
      POINTS,
    ),
    compareOrder("LFU: every p below 1 raises the server's load", loads("lfu", againstAlways), POINTS),
  ];
}

function plots({ grid }: Outcomes, scale: Scale): Assessment["plots"] {
  const { chances } = gridOf(scale);
  const cases = [
    { at: ONE, name: "one", words: "one consumer", figure: "5.2" },
    { at: FOUR, name: "four", words: "four consumers", figure: "5.3" },
  ];
  const byLevel = cases.map(({ at, name, words, figure }) =>
    lineFigure(`hit-ratio-${name}`, {
      title: `Hit ratio along the line, with ${words} (the thesis's figure ${figure})`,
      x: { label: "Router", ticks: LEVELS.map((at) => ({ at, label: `r${at}` })) },
      y: { label: "Hit ratio (%)" },
      series: POLICIES.map((policy) => ({
        name: policy.name,
        points: LEVELS.map((x) => ({ x, ...plotted(hitRatio(grid, at, policy, x), 100) })),
      })),
    }),
  );
  const byChance = cases.map(({ at, name, words }) =>
    lineFigure(`server-load-${name}`, {
      title: `The server's load, with ${words} and ${SLOTS} slots`,
      x: logAxis("Chance of storing, p", chances.toReversed()),
      y: { label: "Requests that reach the server (%)" },
      series: Object.entries({ LFU: "lfu", LRU: "lru", Random: "random" }).map(([name, replacement]) => ({
        name,
        points: chances.map((x) => ({ x, ...plotted(serverLoad(grid, at, SLOTS, x, replacement), 100) })),
      })),
    }),
  );
  return [...byLevel, ...byChance];
}

export const probabilistic: Paper<keyof Outcomes> = {
  name: "probabilistic",
  summary: "Storing with a chance p, under LRU, LFU and random replacement",
  citation: "Bostami and Alam, a thesis on probabilistic caching at the Islamic University of Technology",
  scenario: SCENARIO,
  scales: {
    quick: { share: 0.01, replications: 1 },
    default: { share: 0.25, replications: 3 },
    full: { share: 1, replications: 5 },
  },
  experiments({ scale, share }) {
    const set = { run: { duration: `${share * DURATION_SECONDS}s`, warmup: `${share * WARMUP_SECONDS}s` } };
    const sweep = (at: unknown[], sizes: number[], chances: number[], replacements: string[]) => ({
      "isps.line.demand.at": at,
      "isps.line.cache.size": sizes,
      "isps.line.cache.placement.p": chances,
      "isps.line.cache.replacement": replacements,
    });
    const { sizes, chances } = gridOf(scale);
    return {
      grid: { set, sweep: sweep([ONE, FOUR], sizes, chances, ["lru", "lfu", "random"]) },
      "perfect-lfu": { set, sweep: sweep([ONE], [SLOTS], [1], ["perfect-lfu"]) },
    };
  },
  assess: (outcomes, { scale, share }) => ({
    assumptions: [
      `A run lasts ${formatCount(share * DURATION_SECONDS)} s, of which ${formatCount(share * WARMUP_SECONDS)} s are warm-up. The thesis has 10,000 s and 4,000 s.`,
      `Hit ratios are for ${SLOTS} slots, and one consumer unless four are named. The server's load is for both, with ${gridOf(scale).sizes.join(" or ")} slots.`,
      "The thesis gives no Zipf exponent: we take 0.8. The limits of 1 and 3 points are our reading of its words for alike.",
    ],
    comparisons: comparisons(outcomes, scale),
    plots: plots(outcomes, scale),
  }),
};
