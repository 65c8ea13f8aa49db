import { formatCount } from "../../../../shared/base/units.js";
import type { Results } from "../../../../shared/results/results.js";
import { ratio } from "../../../results/statistics.js";
import { type Cause, shown, unexplained } from "../cause.js";
import {
  type Comparison,
  compareFigure,
  compareLikeness,
  compareOrder,
  formatMean,
  formatSamples,
  isNear,
  PERCENT,
  POINTS,
  plain,
  type Unit,
} from "../comparison.js";
import { paired, type Reading, type Samples } from "../outcome.js";
import type { Details, Paper } from "../paper.js";
import { plots } from "./sharing-plots.js";
import {
  BALANCES,
  experiments,
  gigabytes,
  hops,
  LFUS,
  type Outcomes,
  PUBLISHED,
  SCENARIO,
  STATED,
  saving,
  schemes,
  transitGb,
} from "./sharing-set-up.js";

const GB = plain(0, " GB");
const TIMES = plain(2, " times");
/** Our advertisements follow a tree in each ISP. */
const TREE_LINKS = 2 * (STATED.routers - 1);

const hitRatio: Reading = ({ totals }) => totals.hitRatio;
const peeringGb: Reading = ({ totals }) => gigabytes(totals.peeringBytes, totals.requests);
const shareOfA: Reading = ({ peerings }) => peerings[0]?.shareOfA ?? 0;
const shareOfB: Reading = ({ peerings }) => peerings[0]?.shareOfB ?? 0;
const byteImbalance: Reading = ({ peerings }) => peerings[0]?.byteImbalance ?? 0;
const advertisements: Reading = ({ totals }) => (totals.control.advertisement?.messages ?? 0) / 2;
const advertisedKb: Reading = ({ totals }) => (totals.control.advertisement?.bytes ?? 0) / TREE_LINKS / 1000;

/** A published figure, and ours under either LFU. */
interface Figure {
  what: string;
  published: string;
  unit: Unit;
  under(lfu: string): Samples;
}

function figures({ stated, zipf }: Outcomes): Figure[] {
  const all = schemes();
  const [plainScheme, , between] = all;
  const figure = (what: string, published: string, unit: Unit, reading: Reading, scheme = between): Figure => ({
    ...{ what, published, unit },
    under: (lfu) => stated.read(reading, lfu, scheme),
  });
  const each = (what: string, key: "hitRatio" | "transitGb" | "hops", unit: Unit, reading: Reading): Figure[] =>
    PUBLISHED.map((row, place) => figure(`${what}: ${row.name}`, row[key], unit, reading, all[place]));
  const lessThanPlain = (place: number, published: string): Figure => ({
    ...{ what: `Less transit than plain: ${PUBLISHED[place]!.name}`, published, unit: PERCENT },
    under: (lfu) =>
      paired(stated.read(transitGb, lfu, all[place]), stated.read(transitGb, lfu, plainScheme), (a, b) => 1 - a / b),
  });
  const timesPlain = (alpha: number, published: string): Figure => ({
    ...{ what: `Between's saving over plain's, Zipf ${alpha.toFixed(1)}`, published, unit: TIMES },
    under: (lfu) => paired(zipf.read(saving, lfu, alpha, between), zipf.read(saving, lfu, alpha, plainScheme), ratio),
  });
  return [
    ...each("Hit ratio", "hitRatio", PERCENT, hitRatio),
    ...each("Transit", "transitGb", GB, transitGb),
    lessThanPlain(1, "21"),
    lessThanPlain(2, "28"),
    figure("Peering traffic", "505", GB, peeringGb),
    ...each("Hops", "hops", plain(1), hops),
    figure("A's requests that B answers", "16.4", PERCENT, shareOfA),
    figure("B's requests that A answers", "18.4", PERCENT, shareOfB),
    timesPlain(0.5, "5.50"),
    timesPlain(1, "2.04"),
  ];
}

/** The other LFU is the attempt for every figure, and shows the cause of those that it brings to the published value. */
function whichLfu({ published, unit, under }: Figure): Cause {
  const other = under("perfect-lfu");
  const finding = `With \`perfect-lfu\` it is ${formatSamples(other, unit)}.`;
  return isNear(published, other, unit)
    ? shown(`The paper does not say which LFU it ran. ${finding}`)
    : unexplained(finding);
}

function whyPlainHitsLess({ "no-overlap": noOverlap }: Outcomes, { published, under }: Figure): Cause {
  const alone = noOverlap.read(hitRatio);
  const finding =
    `With \`perfect-lfu\` it is ${formatSamples(under("perfect-lfu"), PERCENT)}, and ` +
    `${formatSamples(alone, PERCENT)} if also no requests overlap, as in the paper's simulator.`;
  return isNear(published, alone, PERCENT)
    ? shown(`The paper does not say which LFU it ran. ${finding}`)
    : unexplained(finding);
}

function medianOf(samples: Samples): number {
  const sorted = samples.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
}

/** One late round of offers can send more advertisements than all other runs together, so a mean says little. */
function overhead({ stated }: Outcomes, what: string, published: string, unit: Unit, reading: Reading): Comparison {
  const [own, other] = LFUS.map((lfu) => stated.read(reading, lfu, schemes()[2])) as [Samples, Samples];
  const range = (samples: Samples): string =>
    `from ${formatMean([Math.min(...samples)], unit)} to ${formatMean([Math.max(...samples)], unit)}`;
  const attempt =
    `The runs go ${range(own)}, and with \`perfect-lfu\` ${range(other)}. ` +
    "The paper does not say how a router fills what is left of K.";
  return compareFigure(`${what}, median`, published, [medianOf(own)], unit, unexplained(attempt));
}

function comparisons(outcomes: Outcomes): Comparison[] {
  const { stated, "half-demand": half } = outcomes;
  const all = schemes();
  const [byVolumeA, byVolumeB] = [shareOfA, shareOfB].map((share) =>
    formatSamples(half.read(share, "volume"), PERCENT),
  );
  const keepsLending = unexplained(
    "Lending goes on here until one side has nothing left, whatever the demand. " +
      `With \`balance: volume\` the two shares are ${byVolumeA} and ${byVolumeB}.`,
  );
  const steps = (reading: Reading): [Samples, Samples][] =>
    LFUS.flatMap((lfu) =>
      [1, 2].map((place): [Samples, Samples] => [
        stated.read(reading, lfu, all[place]),
        stated.read(reading, lfu, all[place - 1]),
      ]),
    );
  return [
    ...figures(outcomes).map((figure, place) => {
      const cause = place === 0 ? whyPlainHitsLess(outcomes, figure) : whichLfu(figure);
      return compareFigure(figure.what, figure.published, figure.under("lfu"), figure.unit, cause);
    }),
    compareFigure("A's share, with B at half the demand", "11.4", half.read(shareOfA, "share"), PERCENT, keepsLending),
    compareFigure("B's share, with B at half the demand", "14.2", half.read(shareOfB, "share"), PERCENT, keepsLending),
    overhead(outcomes, "Advertisements in an ISP", "208", plain(0), advertisements),
    overhead(outcomes, "Their bytes on a link", "35.4", plain(1, " kB"), advertisedKb),
    compareOrder("Hit ratio rises from plain to within to between, with either LFU", steps(hitRatio), POINTS),
    compareOrder("So does the transit saved", steps(saving), POINTS),
    compareLikeness(
      "The two shares are within P_th, at either demand",
      [
        [stated.read(shareOfA, "lfu", all[2]), stated.read(shareOfB, "lfu", all[2])],
        [half.read(shareOfA, "share"), half.read(shareOfB, "share")],
      ],
      STATED.maxImbalance,
      POINTS,
    ),
  ];
}

function bothLfus(outcomes: Outcomes): Details {
  const rows = figures(outcomes).map(({ what, published, unit, under }) => [
    what,
    published + unit.suffix,
    ...LFUS.map((lfu) => formatSamples(under(lfu), unit)),
  ]);
  return { heading: "The two kinds of LFU", textColumns: 1, rows: [["Figure", "Published", ...LFUS], ...rows] };
}

function balances({ "half-demand": half }: Outcomes): Details {
  const rows = BALANCES.map((balance) => [
    balance,
    ...[shareOfA, shareOfB, byteImbalance, hitRatio].map((reading) =>
      formatSamples(half.read(reading, balance), PERCENT),
    ),
  ]);
  return {
    heading: "B at half the demand",
    textColumns: 1,
    rows: [["balance", "A's share", "B's share", "Imbalance of bytes", "Hit ratio"], ...rows],
  };
}

function controlTraffic({ stated, start }: Outcomes): Details {
  const between = schemes()[2];
  const row = (part: string, runs: Results[]): string[] => {
    const kb = (bytes: (run: Results) => number): string =>
      formatMean(runs.map(bytes), { ...plain(0, " kB"), factor: 1e-3 });
    const kinds = ["advertisement", "acknowledgement", "report"];
    const millionths = runs.map(({ totals }) => 1e6 * ratio(totals.controlBytes, totals.deliveredBytes));
    return [
      part,
      ...kinds.map((kind) => kb(({ totals }) => totals.control[kind]?.bytes ?? 0)),
      kb(({ totals }) => totals.controlBytes),
      formatMean(millionths, plain(1, " bytes")),
    ];
  };
  return {
    heading: "Control traffic of sharing between the ISPs, on all links together",
    textColumns: 1,
    rows: [
      ["Part of the run", "Advertisements", "Acknowledgements", "Reports", "All", "For each MB delivered"],
      row("The last fifth, as a mean", stated.runs("lfu", between)),
      row("All of one run", start.runs(between)),
    ],
  };
}

export const sharing: Paper<keyof Outcomes> = {
  name: "sharing",
  summary: "Cache sharing within and between two ISPs, and its Zipf sweep",
  citation:
    'Matsuda, Hasegawa and Murata, "Cooperative cache sharing among ISPs for reducing inter-ISP transit cost in content-centric networking"',
  scenario: SCENARIO,
  scales: {
    quick: { share: 0.002, replications: 1 },
    default: { share: 1, replications: 3 },
    full: { share: 1, replications: 10 },
  },
  experiments,
  assess: (outcomes, setting) => ({
    assumptions: [
      `A run has ${formatCount(setting.share * STATED.requests)} requests in each ISP, of which the last fifth counts. The paper has 10 runs of 250,000.`,
      "The paper's map is not available, so both ISPs have one generated map of its size: 82 routers and 124 links.",
      "It gives no catalogue size, rate or delays. We take 10,000 objects, 820 requests a second in each ISP, and links of 1 ms inside and 10 ms outside.",
      "It does not say which LFU it ran. The verdicts are for `lfu`, which forgets an evicted entry's count.",
      "Traffic is given for 50,000 requests.",
    ],
    comparisons: comparisons(outcomes),
    details: bothLfus(outcomes),
    moreDetails: [balances(outcomes), controlTraffic(outcomes)],
    plots: plots(outcomes, setting.scale),
  }),
};
