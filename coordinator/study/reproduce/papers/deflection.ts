import { formatCount } from "../../../../shared/base/units.js";
import { lruMissRatio } from "../../../../shared/maths/che.js";
import { ratio, sumOf } from "../../../results/statistics.js";
import { shown, unexplained } from "../cause.js";
import {
  type Comparison,
  compareFigure,
  compareLikeness,
  compareOrder,
  formatMean,
  formatSamples,
  isNear,
  MS,
  PERCENT,
  POINTS,
  plain,
  sensitivityRun,
  type Unit,
} from "../comparison.js";
import { meanOf, type Reading, type Samples } from "../outcome.js";
import type { Details, Paper, Scale } from "../paper.js";
import { topMissRatio, zipfShares } from "../theory.js";
import { plots } from "./deflection-plots.js";
import {
  busiestLink,
  delayMs,
  delayOfRanks,
  hitDelayMs,
  leaving,
  leavingLate,
  lightLinks,
  linkLoads,
  topShare,
} from "./deflection-readings.js";
import {
  BUSY_RATE,
  bandwidthOf,
  capacitiesAt,
  ESTIMATED,
  experiments,
  type Outcomes,
  SCHEMES,
  STATED,
  STEEPER_ALPHA,
  startOf,
  TOP,
  UNDER_CAPACITIES,
} from "./deflection-set-up.js";

const percent = (share: number): string => (100 * share).toFixed(1);

function figures({ stated, steeper, busy }: Outcomes): Comparison[] {
  const withSteeper = (reading: Reading, scheme: string, unit: Unit): string =>
    `With Zipf ${STEEPER_ALPHA} it is ${formatSamples(steeper.read(reading, scheme), unit)}`;
  const each = (what: string, key: "leaving" | "top" | "delay", reading: Reading, unit: Unit): Comparison[] =>
    SCHEMES.map(({ name, scheme, ...row }) => {
      const published = row[key];
      // The other figures follow from the share that leaves, so one that is near without it is so by chance.
      const isShown =
        isNear(row.leaving, steeper.read(leaving, scheme), PERCENT) &&
        isNear(published, steeper.read(reading, scheme), unit);
      const finding = withSteeper(reading, scheme, unit);
      const overlapping = `at ${BUSY_RATE} requests a second from each client ${formatSamples(busy.read(reading, scheme), unit)}`;
      const cause = isShown
        ? shown(`The published figures fit a steeper popularity than the stated one. ${finding}.`)
        : unexplained(`${finding}, and ${overlapping}.`);
      return compareFigure(`${what}: ${name}`, published, stated.read(reading, scheme), unit, cause);
    });
  const hitDelays = SCHEMES.map(({ name, scheme, hitDelay }) => {
    const oneWay = stated.read(hitDelayMs, scheme).map((ms) => ms / 2);
    const finding = `Ours is a round trip, and one way of it takes ${formatSamples(oneWay, MS)}.`;
    const cause = (isNear(hitDelay, oneWay, MS) ? shown : unexplained)(finding);
    return compareFigure(`Delay of hits: ${name}`, hitDelay, stated.read(hitDelayMs, scheme), MS, cause);
  });
  const light = stated.read(lightLinks, "optimal");
  const otherDraws = unexplained(
    `${withSteeper(lightLinks, "optimal", plain(0))}. Our draws of clients and exits give from ${Math.min(...light)} to ${Math.max(...light)}.`,
  );
  return [
    ...each("Interests that leave", "leaving", leaving, PERCENT),
    ...each("The top 5.5%'s share of those", "top", topShare, PERCENT),
    ...each("Mean delay", "delay", delayMs, MS),
    ...hitDelays,
    compareFigure("Used links below a client's load: Optimal", "50", light, plain(0), otherDraws),
  ];
}

/** The published shares beside those of a set-up that was fitted to one of them. */
function fitted({ steeper, busy }: Outcomes): Comparison[] {
  const notAlone = unexplained("This change alone does not give the published share.");
  return [
    { label: `Leave, with Zipf ${STEEPER_ALPHA}`, outcome: steeper },
    { label: `Leave, at ${BUSY_RATE}/s a client`, outcome: busy },
  ].flatMap(({ label, outcome }) =>
    SCHEMES.map(({ name, scheme, leaving: published }) =>
      sensitivityRun(compareFigure(`${label}: ${name}`, published, outcome.read(leaving, scheme), PERCENT, notAlone)),
    ),
  );
}

function claims({ stated }: Outcomes, requests: number): Comparison[] {
  const shares = zipfShares(STATED.objects, STATED.alpha);
  const pair = (reading: Reading, a: unknown, b: unknown): [Samples, Samples] => [
    stated.read(reading, a),
    stated.read(reading, b),
  ];
  const formula = (what: string, scheme: string, expected: number): Comparison =>
    compareLikeness(
      `${what} (${percent(expected)}%), within 1 point`,
      [[stated.read(leaving, scheme), stated.read(() => expected, scheme)]],
      0.01,
      POINTS,
    );
  const popular = delayOfRanks(1, TOP);
  const unpopular = delayOfRanks(STATED.slots + 1, STATED.objects);
  return [
    formula("CACH is as Che's approximation", "cach", lruMissRatio(shares, STATED.slots)),
    formula("Optimal is as the Zipf tail", "optimal", topMissRatio(shares, STATED.slots, requests)),
    compareLikeness(
      "Estimated popularity ends within 2 points of known",
      [pair(leavingLate, ESTIMATED, "optimal")],
      0.02,
      POINTS,
    ),
    compareOrder(
      "The top 5.5% come sooner under CACH and Optimal than On-path",
      [pair(popular, "none", "cach"), pair(popular, "none", "optimal")],
      MS,
    ),
    compareLikeness(
      "Beyond the top 790, Optimal's delay is within 2 ms of On-path's",
      [pair(unpopular, "optimal", "none")],
      2,
      MS,
    ),
    compareOrder("Beyond the top 790, CACH's delay is above Optimal's", [pair(unpopular, "cach", "optimal")], MS),
    ...SCHEMES.slice(0, 2).map(({ name, scheme }) =>
      compareOrder(
        `The busiest link carries more under ${name} than Optimal`,
        [pair(busiestLink, scheme, "optimal")],
        plain(1, " clients"),
      ),
    ),
  ];
}

function loads({ stated }: Outcomes): Details {
  const rows = [...SCHEMES, { name: "Optimal, estimated", scheme: ESTIMATED }].map(({ name, scheme }) => [
    name,
    formatSamples(stated.read(leaving, scheme), PERCENT),
    formatSamples(stated.read(delayMs, scheme), MS),
    formatSamples(stated.read(busiestLink, scheme), plain(1)),
    formatSamples(
      stated.read((results) => meanOf(linkLoads(results)), scheme),
      plain(2),
    ),
  ]);
  return {
    heading: "The stated set-up, with link loads in multiples of one client's Data",
    textColumns: 1,
    rows: [["Scheme", "Leave", "Mean delay", "Busiest link", "Mean link"], ...rows],
  };
}

/** Whether a link is overloaded depends on the draw of exits, so this counts runs, and gives no mean of their losses. */
function underCapacities({ capacities }: Outcomes, scale: Scale): Details {
  const rows = capacitiesAt(scale).flatMap((capacity) =>
    UNDER_CAPACITIES.map(({ name, scheme }) => {
      const runs = capacities.runs(bandwidthOf(capacity), startOf(scheme));
      const failed = runs.map(({ totals }) => ratio(totals.failed, totals.requests));
      const inRuns = (count: number): string => `${count} of ${runs.length}`;
      return [
        `${capacity} clients`,
        name,
        inRuns(runs.filter(({ totals }) => totals.drops > 0).length),
        formatMean([Math.max(...failed)], PERCENT),
        formatSamples(runs.map(delayMs), plain(0, " ms")),
        scheme === "optimal" ? inRuns(runs.filter(({ totals }) => totals.counters.infeasiblePlacements).length) : "",
      ];
    }),
  );
  return {
    heading: `Links of limited capacity, at ${BUSY_RATE} requests a second from each client`,
    textColumns: 2,
    rows: [["Capacity", "Scheme", "Runs with drops", "Most failed", "Mean delay", "No placement fits"], ...rows],
  };
}

export const deflection: Paper<keyof Outcomes> = {
  name: "deflection",
  summary: "On-path caching, hashing and optimal placement in one ISP",
  citation:
    'Saucez, Kalla, Barakat and Turletti, "Minimizing Bandwidth on Peering Links with Deflection in Named Data Networking"',
  scenario: "deflection",
  map: { dataset: "rocketfuel/3967", set: { "isps.exodus.topology": { dataset: "rocketfuel/3967" } } },
  scales: {
    quick: { share: 0.02, replications: 1 },
    default: { share: 1, replications: 4 },
    full: { share: 1, replications: 11 },
  },
  experiments,
  assess(outcomes, { share, scale }) {
    const floor = percent(sumOf(zipfShares(STATED.objects, STATED.alpha).slice(STATED.slots), Number));
    return {
      assumptions: [
        `A run has ${formatCount(share * STATED.requests)} Interests, the cold start included. The paper has 11 runs of 200,000.`,
        "The paper gives no rate. Each client asks once a second, so that requests for one object rarely overlap.",
        "Each replication draws its own clients and exits. The estimator is judged by the last quarter of its run.",
        "Delays are those of the paper's first version. Its count of lightly loaded links is approximate.",
        `The stated set-up cannot give Optimal's 35%: ${floor}% of its requests are for objects beyond the top ${STATED.slots}. ` +
          `Zipf ${STEEPER_ALPHA} is fitted to that figure, and ${BUSY_RATE} requests a second to On-path's 83%.`,
      ],
      comparisons: [...figures(outcomes), ...claims(outcomes, share * STATED.requests), ...fitted(outcomes)],
      details: loads(outcomes),
      moreDetails: [underCapacities(outcomes, scale)],
      plots: plots(outcomes),
    };
  },
};
