import { formatCount } from "../../../../shared/base/units.js";
import { type Cause, shown, unexplained } from "../cause.js";
import {
  type Comparison,
  compareFigure,
  compareOrder,
  formatMean,
  formatSamples,
  isNear,
  type Pair,
  PERCENT,
  POINTS,
  plain,
  sensitivityRun,
} from "../comparison.js";
import { type Outcome, paired, type Reading, type Samples } from "../outcome.js";
import type { Details, Paper, Setting } from "../paper.js";
import { plots } from "./cs-era-plots.js";
import { aer, af, byMap, inHops, objectsPerConsumer, read, transit } from "./cs-era-readings.js";
import {
  CS_ERA,
  cachingHops,
  experiments,
  HOPS,
  MAPS,
  type MapName,
  MECHANISMS,
  type Mechanism,
  MIDDLE_HOPS,
  type Outcomes,
  PLAIN,
  SMALL_SLOTS,
  secondsOf,
} from "./cs-era-set-up.js";
import { THESIS } from "./ioannou.js";

interface Metric {
  name: string;
  reading: Reading;
  mechanism: Mechanism;
  /** Without caching, in percent, for each distance. */
  published: Record<MapName, number[]>;
  /** By how many points caching lowers it, over all the thesis's cases. */
  drop: string;
}

const onBoth = (figures: number[]): Metric["published"] => ({ "as-3257": figures, "as-3967": figures });
const METRICS: Metric[] = [
  {
    ...{ name: "AF", reading: af, mechanism: PLAIN, drop: "2 to 3" },
    published: { "as-3257": [14, 14, 13], "as-3967": [15, 15, 14] },
  },
  { name: "AF", reading: af, mechanism: CS_ERA, drop: "0 to 1", published: onBoth([26, 27, 28]) },
  {
    ...{ name: "AER", reading: aer, mechanism: PLAIN, drop: "15 to 17" },
    published: { "as-3257": [38, 44, 48], "as-3967": [32, 40, 47] },
  },
  { name: "AER", reading: aer, mechanism: CS_ERA, drop: "2", published: onBoth([100, 100, 100]) },
];

function attempts({ "half-load": half, longer }: Outcomes, { reading, mechanism }: Metric): Cause {
  const halved = HOPS.map((hops) => formatMean(read(half, reading, mechanism, hops), PERCENT));
  return unexplained(
    `On AS 3257, half the consumers give ${halved.join(", ")} at the three distances. A run three times as long, ` +
      `with its first third left out, gives ${formatMean(read(longer, reading, mechanism, MIDDLE_HOPS), PERCENT)} at ${inHops(MIDDLE_HOPS)}.`,
  );
}

function figures(outcome: Outcome, map: MapName, label: string, cause: (metric: Metric) => Cause): Comparison[] {
  return METRICS.flatMap((metric) =>
    HOPS.map((hops, place) =>
      compareFigure(
        `${metric.name}: ${metric.mechanism.name}, ${inHops(hops)}, ${label}`,
        String(metric.published[map][place]),
        read(outcome, metric.reading, metric.mechanism, hops),
        PERCENT,
        cause(metric),
      ),
    ),
  );
}

function dropWithCaching(outcomes: Outcomes, { name, reading, mechanism, drop }: Metric): Comparison {
  const without = read(outcomes["as-3257"], reading, mechanism, MIDDLE_HOPS);
  const dropsIn = (outcome: Outcome): Samples =>
    paired(without, read(outcome, reading, mechanism, MIDDLE_HOPS), (a, b) => a - b);
  const smaller = dropsIn(outcomes["small-caches"]);
  const finding = `With caches of ${formatCount(SMALL_SLOTS)} chunks, as in the thesis's table, it is ${formatSamples(smaller, POINTS)}.`;
  const cause = (isNear(drop, smaller, POINTS) ? shown : unexplained)(finding);
  return compareFigure(
    `Fall of ${name} with caching: ${mechanism.name}`,
    drop,
    dropsIn(outcomes.caching),
    POINTS,
    cause,
  );
}

function claims(outcomes: Outcomes, setting: Setting): Comparison[] {
  const maps = byMap(outcomes);
  const cases = [
    ...maps.flatMap(({ outcome }) => HOPS.map((hops) => ({ outcome, hops }))),
    ...cachingHops(setting).map((hops) => ({ outcome: outcomes.caching, hops })),
  ];
  const ahead = (reading: Reading, a = CS_ERA as Mechanism, b = PLAIN as Mechanism): Pair[] =>
    cases.map(({ outcome, hops }) => [read(outcome, reading, a, hops), read(outcome, reading, b, hops)]);
  const between = (reading: Reading, mechanism: Mechanism, higher: number, lower: number): Pair[] =>
    maps.map(({ outcome }) => [read(outcome, reading, mechanism, higher), read(outcome, reading, mechanism, lower)]);
  const objects = maps.flatMap(({ map, outcome }) =>
    HOPS.map((hops): Pair => {
      const reading = objectsPerConsumer(map, setting.share);
      return [read(outcome, reading, CS_ERA, hops), read(outcome, reading, PLAIN, hops)];
    }),
  );
  const fallIn = (outcome: Outcome): string =>
    formatSamples(
      paired(read(outcome, af, PLAIN, 1), read(outcome, af, PLAIN, 5), (a, b) => a - b),
      POINTS,
    );
  const byMapAndLoad = unexplained(
    `On AS 3257 it falls by ${fallIn(outcomes["as-3257"])}, and with half the consumers by ${fallIn(outcomes["half-load"])}.`,
  );
  return [
    compareOrder("CS-ERA is ahead on AF, with and without caching", ahead(af), POINTS),
    compareOrder("CS-ERA is ahead on AER", ahead(aer), POINTS),
    compareOrder("CS-ERA lowers transit", ahead(transit, PLAIN, CS_ERA), POINTS),
    compareOrder("Its consumers ask for more objects", objects, plain(2, " objects")),
    compareOrder("Plain AF falls from 1 hop to 5", between(af, PLAIN, 1, 5), POINTS, byMapAndLoad),
    compareOrder("CS-ERA's AF rises from 1 hop to 5", between(af, CS_ERA, 5, 1), POINTS),
    compareOrder("Plain AER rises from 1 hop to 5", between(aer, PLAIN, 5, 1), POINTS),
  ];
}

function details(outcomes: Outcomes, setting: Setting): Details {
  const rowsOf = (outcome: Outcome, map: MapName, label: string, distances: number[]): string[][] =>
    distances.flatMap((hops) =>
      MECHANISMS.map((mechanism) => {
        const cell = (reading: Reading, unit = PERCENT): string =>
          formatSamples(read(outcome, reading, mechanism, hops), unit);
        return [
          ...[label, String(hops), mechanism.name],
          cell(objectsPerConsumer(map, setting.share), plain(1)),
          cell(aer),
          cell(({ totals }) => totals.aer ?? 0),
          cell(({ measures }) => measures!.cohorts!.meanDownloads, plain(1)),
          cell(({ measures }) => measures!.cohorts!.meanCopies, plain(2)),
          cell(transit),
        ];
      }),
    );
  return {
    heading:
      "Objects for each consumer, the two measures of AER, and the downloads and copies from the origin of a cohort",
    textColumns: 3,
    rows: [
      ["Map", "Hops", "Mechanism", "Objects", "Thesis's AER", "aer", "Downloads", "Copies", "Transit"],
      ...byMap(outcomes).flatMap(({ outcome, map, name }) => rowsOf(outcome, map, name, HOPS)),
      ...rowsOf(outcomes.caching, "as-3257", `${MAPS["as-3257"].name}, LCE`, cachingHops(setting)),
    ],
  };
}

function assumptions(setting: Setting): string[] {
  const scaledDown =
    `The consumers are 1/${formatCount(Math.round(1 / setting.share))} of the thesis's. So are the Weibull scale and the caches, ` +
    "so as to keep the chance that two downloads of one object meet.";
  return [
    `Consumers fetch one object after another for ${secondsOf(setting)} s, with no warm-up. The thesis gives no run length.`,
    ...(setting.share < 1 ? [scaledDown] : []),
    "Sizes have the thesis's shape, and its mean of 1,000 chunks. The border is a gateway of the mean degree, as its producer is.",
    "On the thesis's maps, routes have the fewest hops, as in `plbc`.",
    "Advertisements are free, as the thesis simulates none. AF and AER are those of `run.measure.cohorts`.",
    `Caching is LCE on AS 3257, and its effect is judged at ${inHops(MIDDLE_HOPS)}.`,
    "Half the load is fitted to the published AF.",
  ];
}

export const csEra: Paper = {
  name: "cs-era",
  summary: "Aggregating whole objects, against plain aggregation",
  citation: `${THESIS}, chapter 4`,
  scenario: "cs-era",
  map: { dataset: MAPS["as-3257"].dataset, set: {} },
  moreMaps: [MAPS["as-3967"].dataset],
  scales: {
    quick: { share: 0.01, replications: 1 },
    default: { share: 0.04, replications: 3 },
    full: { share: 1, replications: 10 },
  },
  experiments,
  assess(all, setting) {
    const outcomes = all as Outcomes;
    const notAlone = unexplained("Half the load does not give this figure either.");
    return {
      assumptions: assumptions(setting),
      comparisons: [
        ...byMap(outcomes).flatMap(({ outcome, map, name }) =>
          figures(outcome, map, name, (metric) => attempts(outcomes, metric)),
        ),
        ...METRICS.map((metric) => dropWithCaching(outcomes, metric)),
        ...claims(outcomes, setting),
        ...figures(outcomes["half-load"], "as-3257", "half the load", () => notAlone).map(sensitivityRun),
      ],
      details: details(outcomes, setting),
      plots: plots(outcomes, setting),
    };
  },
};
