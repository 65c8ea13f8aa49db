import { formatCount } from "../../../../shared/base/units.js";
import { formatMean } from "../comparison.js";
import { hitRatioCurve, lineFigure, logAxis } from "../figures.js";
import { plotted, type Samples } from "../outcome.js";
import type { Assessment, Details, Paper, Setting } from "../paper.js";
import { THESIS } from "./ioannou.js";
import { comparisons, unsettled } from "./plbc-comparisons.js";
import { MEASURES, onRoutes } from "./plbc-metrics.js";
import { EXODUS, LCE, type Metric, PLBC, POLICIES, type Policy, SIZES, TISCALI } from "./plbc-published.js";
import { experiments, lengthOf, networksOf, Runs } from "./plbc-runs.js";

function samplesOf(runs: Runs, metric: Metric, policy: Policy, slots: number): Samples {
  return runs.of(policy, slots).map((results) => MEASURES[metric].read(results, onRoutes));
}

function everyCase(runs: Runs): Details {
  const metrics: Metric[] = ["CHR", "Deviation of CHR", "CF", "Deviation of CF", "CER", "Deviation of CER", "Hops"];
  const rows = POLICIES.flatMap((policy) =>
    SIZES.map((slots) => [
      policy.name,
      formatCount(slots),
      unsettled(runs, policy, slots) ? "no" : "yes",
      ...metrics.map((metric) => formatMean(samplesOf(runs, metric, policy, slots), MEASURES[metric].unit)),
    ]),
  );
  return {
    heading: `Every case on ${runs.network.name}`,
    rows: [["Policy", "Slots", "Settled", ...metrics], ...rows],
    textColumns: 1,
  };
}

function plots(runs: Runs, { scale }: Setting): Assessment["plots"] {
  const isFirst = runs.network === TISCALI;
  const named = (name: string): string => (isFirst ? name : `${name}-3967`);
  const where = `on ${runs.network.name}${scale === "default" ? ", where a shortened run settles" : ""}`;
  // Nothing settles in a quick run, which is to show that plots can be drawn.
  const shown = POLICIES.map((policy) => ({
    policy,
    sizes: SIZES.filter((slots) => scale === "quick" || !unsettled(runs, policy, slots)),
  })).filter(({ sizes }) => sizes.length > 0);
  // The thesis draws each for AS 3257, and next for AS 3967.
  const bySize = (metric: Metric, title: string, figure: number, label = `${metric} (%)`) =>
    lineFigure(named(metric.toLowerCase()), {
      title: `${title} ${where} (the thesis's figure 3.${isFirst ? figure : figure + 1})`,
      x: logAxis("Slots in each router", SIZES),
      y: { label },
      series: shown.map(({ policy, sizes }) => ({
        name: policy.name,
        points: sizes.map((x) => ({ x, ...plotted(samplesOf(runs, metric, policy, x), MEASURES[metric].unit.factor) })),
      })),
    });
  const slots = SIZES.at(-1)!;
  return [
    bySize("CHR", "Cache-hit ratio", 8),
    bySize("CF", "Caching frequency", 10),
    bySize("CER", "Cache-eviction ratio", 12),
    bySize("Hops", "Hops to the Data", 6, "Mean hops"),
    lineFigure(named(`settling-${slots}`), {
      title: `How far the first replication had settled on ${runs.network.name}, with ${formatCount(slots)} slots`,
      x: { label: "Requests so far (thousands)", reach: [0] },
      y: { label: "Requests answered from any cache (%)" },
      series: POLICIES.map((policy) => ({
        name: policy.name,
        points: hitRatioCurve(runs.of(policy, slots)[0]!, 1000),
      })),
    }),
  ];
}

function runLengths(setting: Setting): string {
  const [small, medium] = SIZES.map((slots) => lengthOf(LCE, slots, setting).warmupSeconds);
  const warmUps = `, but for PC+, HPC, LCE and LCL with 100 and 1,000 slots, which get a further ${small} and ${medium} s to fill the stores`;
  return (
    `A run has ${formatCount(lengthOf(PLBC, SIZES[0]!, setting).requests)} requests and no warm-up${small ? warmUps : ""}. ` +
    "The thesis has 10 runs of about 84 million, and names no warm-up."
  );
}

export const plbc: Paper = {
  name: "plbc",
  summary: "PLbC against five other placement policies, at three cache sizes on two maps",
  citation: `${THESIS}, chapters 2 and 3`,
  scenario: "plbc",
  map: { dataset: TISCALI.dataset, set: {} },
  moreMaps: [EXODUS.dataset],
  scales: {
    quick: { share: 0.00005, replications: 1 },
    default: { share: 0.002, replications: 3 },
    full: { share: 1, replications: 10 },
  },
  experiments,
  assess(outcomes, setting) {
    const maps = networksOf(setting).map((network) => new Runs(network, outcomes));
    const [details, ...moreDetails] = maps.map(everyCase);
    return {
      assumptions: [
        runLengths(setting),
        "Rows that name no map are for AS 3257.",
        "Routes have the fewest hops. By the maps' own weights they would take in more routers than the thesis counts.",
        "The producer is one hop behind its gateway, which caches like any other. LCL stores all that passes a gateway.",
        "CHR, CF and CER are means over all routers on a route, and deviations are between those routers.",
        "Gaps between a consumer's requests are capped at 2 s, as in the thesis's text. Its table says 3 s.",
      ],
      comparisons: maps.flatMap(comparisons),
      details: details!,
      moreDetails,
      plots: maps.flatMap((runs) => plots(runs, setting)),
    };
  },
};
