import { type Cause, shown, unexplained } from "../cause.js";
import {
  type Comparison,
  compareLikeness,
  compareOrder,
  formatMean,
  type Pair,
  PERCENT,
  POINTS,
  plain,
  sensitivityRun,
} from "../comparison.js";
import { meanOf, type Reading, type Samples } from "../outcome.js";
import type { Scale } from "../paper.js";
import {
  ALWAYS_LFU,
  ALWAYS_LRU,
  ALWAYS_RANDOM,
  FOUR,
  gridOf,
  LEVELS,
  ONE,
  POLICIES,
  type Policy,
  RARELY_LRU,
  REPLACEMENTS,
  type Runs,
  SLOTS,
} from "./probabilistic-runs.js";

export const SECONDS = plain(1, " s");
const HOPS = plain(2, " hops");

export const load: Reading = ({ totals }) => totals.serverLoad;
export const hops: Reading = ({ totals }) => 2 * totals.meanHops;

function byLevel(runs: Runs, at: unknown, a: Policy, b: Policy, levels = LEVELS): Pair[] {
  return levels.map((level) => [runs.hitRatio(at, a, level), runs.hitRatio(at, b, level)]);
}

/** A claim on LFU and, if it fails, the same under the other LFU. The thesis does not say which it ran. */
function withEitherLfu(what: string, pairsOf: (replacement: string) => Pair[], unit = POINTS): Comparison[] {
  const perfect = sensitivityRun(compareOrder("The same with perfect-lfu", pairsOf("perfect-lfu"), unit));
  const tried = "Our `lfu` forgets an evicted entry's count. With `perfect-lfu`, which keeps it, the claim";
  const cause =
    perfect.verdict === "holds"
      ? shown(`${tried} holds.`)
      : unexplained(`${tried} ${perfect.verdict === "inconclusive" ? "is inconclusive" : "fails too"}.`);
  const row = compareOrder(what, pairsOf("lfu"), unit, cause);
  return row.explanation ? [row, perfect] : [row];
}

/** One pair, of the cases' means in each replication. */
function pooled(pairs: Pair[]): Pair[] {
  const means = (side: 0 | 1): Samples =>
    pairs[0]![side].map((_, run) => meanOf(pairs.map((pair) => pair[side][run]!)));
  return [[means(0), means(1)]];
}

/** Section 5.0.6. */
function alongTheLine(runs: Runs): Comparison[] {
  const [first, beyond] = [LEVELS.slice(0, 1), LEVELS.slice(1)];
  return [
    compareOrder(
      "Prob(0.01) + LRU beats Always + LRU at every router",
      byLevel(runs, ONE, RARELY_LRU, ALWAYS_LRU),
      POINTS,
    ),
    compareOrder(
      "Always: LRU beats random at the first router",
      byLevel(runs, ONE, ALWAYS_LRU, ALWAYS_RANDOM, first),
      POINTS,
    ),
    compareOrder("Always: random beats LRU beyond it", byLevel(runs, ONE, ALWAYS_RANDOM, ALWAYS_LRU, beyond), POINTS),
    ...withEitherLfu("Always + LFU is the best at every router", (replacement) =>
      POLICIES.slice(1).flatMap((other) => byLevel(runs, ONE, { p: 1, replacement }, other)),
    ),
    compareOrder(
      "Four consumers raise Always + LRU at r2 to r4",
      [2, 3, 4].map((level) => [runs.hitRatio(FOUR, ALWAYS_LRU, level), runs.hitRatio(ONE, ALWAYS_LRU, level)]),
      POINTS,
    ),
    compareLikeness(
      "With four, Always + LFU is within 3 points of Prob(0.01) + LRU",
      byLevel(runs, FOUR, ALWAYS_LFU, RARELY_LRU),
      0.03,
      POINTS,
    ),
  ];
}

/** Section 6.1. */
function conclusions(runs: Runs, scale: Scale): Comparison[] {
  const { sizes, chances } = gridOf(scale);
  const lower = chances.slice(1);
  const eachStep = lower.map((p, step): [number, number] => [chances[step]!, p]);
  const againstAlways = lower.map((p): [number, number] => [p, 1]);
  const pairs = (reading: Reading, replacement: string, steps: [number, number][]): Pair[] => {
    const everyCase = [...sizes.map((slots) => ({ at: ONE, slots })), { at: FOUR, slots: SLOTS }];
    return (replacement === "perfect-lfu" ? [{ at: ONE, slots: SLOTS }] : everyCase).flatMap((point) =>
      steps.map(
        ([a, b]): Pair => [
          runs.read(reading, { ...point, p: a, replacement }),
          runs.read(reading, { ...point, p: b, replacement }),
        ],
      ),
    );
  };

  const alone = compareLikeness(
    "Random: p moves the first router's hit ratio by under 1 point",
    lower.flatMap((p) => byLevel(runs, ONE, { ...ALWAYS_RANDOM, p }, ALWAYS_RANDOM, [1])),
    0.01,
    POINTS,
  );
  const diversity = (p: number): string =>
    formatMean(
      runs.read(({ totals }) => totals.cacheDiversity, { at: ONE, slots: SLOTS, p, replacement: "random" }),
      PERCENT,
    );
  const sameCopies = shown(
    "With p = 1, all routers on the way store the same Data, and a lower p spreads it: distinct names are " +
      `${diversity(1)} of all entries at p = 1, and ${diversity(0.01)} at 0.01. At the first router, whose requests no ` +
      `other store has filtered, p moves the hit ratio by at most ${formatMean([Math.abs(alone.ours.mean) / POINTS.factor], POINTS)}.`,
  );
  return [
    compareOrder("LRU: each lower p shortens the hop distance", pairs(hops, "lru", eachStep), HOPS),
    compareOrder("LRU: each lower p lowers the server's load", pairs(load, "lru", eachStep), POINTS),
    compareLikeness(
      "Random: p moves that load by under 1 point",
      pairs(load, "random", againstAlways),
      0.01,
      POINTS,
      sameCopies,
    ),
    compareLikeness(
      "Random: p moves the hop distance by under 0.1",
      pairs(hops, "random", againstAlways),
      0.1,
      HOPS,
      sameCopies,
    ),
    alone,
    ...withEitherLfu("LFU: every p below 1 raises the server's load", (lfu) => pairs(load, lfu, againstAlways)),
    ...withEitherLfu("LFU: it does on average over those cases", (lfu) => pooled(pairs(load, lfu, againstAlways))),
    ...withEitherLfu(
      "LFU: p below 1 lengthens the hop distance on average",
      (lfu) => pooled(pairs(hops, lfu, againstAlways)),
      HOPS,
    ),
  ];
}

/** Section 6.1's claim on the initial state, which it makes for every replacement policy. */
function warmUps(runs: Runs, scale: Scale): Comparison[] {
  const { chances } = gridOf(scale);
  const steps = (seconds: (p: number) => Samples): Pair[] =>
    chances.slice(1).map((p, step) => [seconds(p), seconds(chances[step]!)]);
  const alone = sensitivityRun(
    compareOrder(
      "The same with a store at r1 only",
      steps((p) => runs.warmUpSecondsAlone(p)),
      SECONDS,
    ),
  );
  const claim = (name: keyof typeof REPLACEMENTS, cause?: Cause): Comparison => {
    const pairs = steps((p) => runs.warmUpSeconds({ p, replacement: REPLACEMENTS[name] }));
    return compareOrder(`${name}: each lower p lengthens the warm-up`, pairs, SECONDS, cause);
  };
  const duplicates =
    alone.verdict === "holds"
      ? shown(
          "The reversal comes from stores in a row, which with a high p all begin with the same Data. With one store, the claim holds.",
        )
      : unexplained("With one store, which no other can duplicate, the claim is not borne out either.");
  return [claim("LRU"), claim("Random"), claim("LFU", duplicates), alone];
}

export function claims(runs: Runs, scale: Scale): Comparison[] {
  return [...alongTheLine(runs), ...conclusions(runs, scale), ...warmUps(runs, scale)];
}
