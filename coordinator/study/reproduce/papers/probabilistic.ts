import { formatCount } from "../../../../shared/base/units.js";
import { formatSamples, PERCENT, plain } from "../comparison.js";
import { lineFigure, logAxis } from "../figures.js";
import { plotted, type Samples } from "../outcome.js";
import type { Assessment, Details, Paper, Scale } from "../paper.js";
import { claims, hops, load, SECONDS } from "./probabilistic-claims.js";
import {
  COLD_STARTS,
  DURATION_SECONDS,
  experiments,
  FOUR,
  gridOf,
  LEVELS,
  ONE,
  POLICIES,
  type Policy,
  REPLACEMENTS,
  Runs,
  SCENARIO,
  SLOTS,
  WARM,
  WARMUP_SECONDS,
} from "./probabilistic-runs.js";

function byChance(runs: Runs, scale: Scale): Details {
  const rows = Object.entries(REPLACEMENTS).flatMap(([name, replacement]) =>
    gridOf(scale).chances.map((p) => {
      const point = { at: ONE, slots: SLOTS, p, replacement };
      return [
        `${name}, p = ${p}`,
        formatSamples(runs.read(load, point), PERCENT),
        formatSamples(runs.read(hops, point), plain(2)),
        formatSamples(runs.warmUpSeconds(point), SECONDS),
      ];
    }),
  );
  return {
    heading: `One consumer, ${SLOTS} slots`,
    rows: [["Case", "Server's load", "Round-trip hops", "Warm-up"], ...rows],
    textColumns: 1,
  };
}

function plots(runs: Runs, scale: Scale): Assessment["plots"] {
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
        points: LEVELS.map((x) => ({ x, ...plotted(runs.hitRatio(at, policy, x), 100) })),
      })),
    }),
  );
  const overChances = (name: string, title: string, label: string, of: (policy: Policy) => Samples, factor = 1) =>
    lineFigure(name, {
      title: `${title} and ${SLOTS} slots`,
      x: logAxis("Chance of storing, p", chances.toReversed()),
      y: { label },
      series: Object.entries(REPLACEMENTS).map(([name, replacement]) => ({
        name,
        points: chances.map((p) => ({ x: p, ...plotted(of({ p, replacement }), factor) })),
      })),
    });
  return [
    ...byLevel,
    ...cases.map(({ at, name, words }) =>
      overChances(
        `server-load-${name}`,
        `The server's load, with ${words}`,
        "Requests that reach the server (%)",
        (policy) => runs.read(load, { ...policy, at, slots: SLOTS }),
        100,
      ),
    ),
    overChances("hops", "Hop distance, with one consumer", "Round-trip hops", (policy) =>
      runs.read(hops, { ...policy, at: ONE, slots: SLOTS }),
    ),
    overChances("warm-up", "Warm-up time, with one consumer", "Warm-up time (s)", (policy) =>
      runs.warmUpSeconds(policy),
    ),
  ];
}

export const probabilistic: Paper = {
  name: "probabilistic",
  summary: "Storing with a chance p, under LRU, LFU and random replacement",
  citation: "Bostami and Alam, a thesis on probabilistic caching at the Islamic University of Technology",
  scenario: SCENARIO,
  scales: {
    quick: { share: 0.01, replications: 1 },
    default: { share: 0.25, replications: 4 },
    full: { share: 1, replications: 5 },
  },
  experiments,
  assess(outcomes, { scale, share, replications }) {
    const runs = new Runs(outcomes);
    return {
      assumptions: [
        `A run lasts ${formatCount(share * DURATION_SECONDS)} s, of which ${formatCount(share * WARMUP_SECONDS)} s are warm-up. The thesis has 10,000 s and 4,000 s.`,
        `Hit ratios are for ${SLOTS} slots, and one consumer unless four are named. The server's load and the hops are for one consumer with ${gridOf(scale).sizes.join(", ")} slots, and for four with ${SLOTS}.`,
        `The thesis does not define its initial state. We take it to end when the hit ratio since the start stays above ${100 * WARM}% of the settled one, and run ${COLD_STARTS * replications} cold starts of each case.`,
        "The thesis gives no Zipf exponent: we take 0.8. The limits of 1 and 3 points and of 0.1 hops are our reading of its words for alike.",
      ],
      comparisons: claims(runs, scale),
      details: byChance(runs, scale),
      plots: plots(runs, scale),
    };
  },
};
