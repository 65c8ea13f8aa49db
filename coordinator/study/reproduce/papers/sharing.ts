import { formatCount, plural } from "../../../../shared/base/units.js";
import { ratio } from "../../../results/statistics.js";
import {
  type Comparison,
  compareFigure,
  compareLikeness,
  compareOrder,
  formatMean,
  PERCENT,
  POINTS,
  plain,
} from "../comparison.js";
import { barFigure, hitRatioCurve, lineFigure } from "../figures.js";
import { type Outcome, paired, plotted, type Reading, type Samples } from "../outcome.js";
import { type Assessment, type Paper, type Scale, type Setting, sweptValues } from "../paper.js";

const SCENARIO = "two-isps";
/** For each ISP. The paper's figures are for the last `counted` requests. */
const STATED = { requests: 250_000, counted: 50_000, maxImbalance: 0.05 };
const REQUESTS_PER_SECOND = 820;
const EXPONENTS: Record<Scale, number[]> = {
  quick: [0.5, 1],
  default: [0.5, 0.7, 1],
  full: [0.5, 0.6, 0.7, 0.8, 0.9, 1],
};

/** In the order of the scenario's sweep. */
const PUBLISHED = [
  { name: "Plain", hitRatio: "9", transitGb: "3,439", hops: "14.5" },
  { name: "Within", hitRatio: "31", transitGb: "2,732", hops: "12.2" },
  { name: "Between", hitRatio: "39", transitGb: "2,491", hops: "11.6" },
];

type Outcomes = Record<"stated" | "half-demand" | "perfect-lfu" | "zipf" | "start", Outcome>;

const hitRatio: Reading = ({ totals }) => totals.hitRatio;
const hops: Reading = ({ totals }) => totals.meanHops;
const transitGb: Reading = ({ totals }) => (STATED.counted * ratio(totals.transitBytes, totals.requests)) / 1e9;
const peeringGb: Reading = ({ totals }) => (STATED.counted * ratio(totals.peeringBytes, totals.requests)) / 1e9;
/** Against a network without caches, which buys every byte that it delivers. */
const saving: Reading = ({ totals }) => 1 - ratio(totals.transitBytes, totals.deliveredBytes);
const shareOfA: Reading = ({ peerings }) => peerings[0]?.shareOfA ?? 0;
const shareOfB: Reading = ({ peerings }) => peerings[0]?.shareOfB ?? 0;
const advertisements: Reading = ({ totals }) => totals.control.advertisement?.messages ?? 0;

const schemes = (): unknown[] => sweptValues(SCENARIO, "defaults.scheme");

/** The many runs of the Zipf sweep would take most of the default's time. */
function zipfSetting(setting: Setting): Setting {
  return setting.scale === "default"
    ? { ...setting, share: 0.4, replications: Math.ceil(setting.replications / 2) }
    : setting;
}

function comparisons(outcomes: Outcomes): Comparison[] {
  const { stated, zipf, "half-demand": half, "perfect-lfu": perfect } = outcomes;
  const all = schemes();
  const [plainScheme, within, between] = all;
  const GB = plain(0, " GB");
  const whichLfu =
    "The paper does not say which LFU it ran. Ours forgets an evicted entry's count; with `perfect-lfu`, plain " +
    `caching hits ${formatMean(perfect.read(hitRatio), PERCENT)}. Any rest is unexplained: the map and the catalogue are not the paper's.`;
  const weakerPlain =
    "This is measured against plain caching, whose hit ratio is not the published one. How much that explains is a conjecture.";
  const otherMap = "A conjecture: hops depend on the map, and ours is not the paper's.";
  const keepsLending =
    "Lending goes on here until one side has nothing left, whatever the demand. The paper does not say why its shares fall.";
  const settled = "Small entries fill what is left of K, so the advertised set all but stops changing.";
  const each = (
    what: string,
    key: "hitRatio" | "transitGb" | "hops",
    reading: Reading,
    unit = PERCENT,
    cause?: string,
  ) =>
    PUBLISHED.map((published, place) =>
      compareFigure(
        `${what}: ${published.name}`,
        published[key],
        stated.read(reading, all[place]),
        unit,
        key === "hitRatio" && place === 0 ? whichLfu : cause,
      ),
    );
  const lessThanPlain = (scheme: unknown): Samples =>
    paired(stated.read(transitGb, scheme), stated.read(transitGb, plainScheme), (own, base) => 1 - own / base);
  const timesPlain = (alpha: number): Samples =>
    paired(zipf.read(saving, alpha, between), zipf.read(saving, alpha, plainScheme), ratio);
  const steps = (reading: Reading): [Samples, Samples][] =>
    [1, 2].map((place) => [stated.read(reading, all[place]), stated.read(reading, all[place - 1])]);
  return [
    ...each("Hit ratio", "hitRatio", hitRatio),
    ...each("Transit", "transitGb", transitGb, GB),
    compareFigure("Less transit than plain: Within", "21", lessThanPlain(within), PERCENT, weakerPlain),
    compareFigure("Less transit than plain: Between", "28", lessThanPlain(between), PERCENT, weakerPlain),
    compareFigure("Peering traffic", "505", stated.read(peeringGb, between), GB),
    ...each("Hops", "hops", hops, plain(1), otherMap),
    compareFigure("A's requests that B answers", "16.4", stated.read(shareOfA, between), PERCENT),
    compareFigure("B's requests that A answers", "18.4", stated.read(shareOfB, between), PERCENT),
    compareFigure("A's, with B at half the demand", "11.4", half.read(shareOfA), PERCENT, keepsLending),
    compareFigure("B's, with B at half the demand", "14.2", half.read(shareOfB), PERCENT, keepsLending),
    compareFigure("Advertisements", "208", stated.read(advertisements, between), plain(0), settled),
    compareFigure("Between's saving over plain's, Zipf 0.5", "5.50", timesPlain(0.5), plain(2, " times"), weakerPlain),
    compareFigure("Between's saving over plain's, Zipf 1.0", "2.04", timesPlain(1), plain(2, " times"), weakerPlain),
    compareOrder("Hit ratio rises from plain to within to between", steps(hitRatio), POINTS),
    compareOrder("So does the transit saved", steps(saving), POINTS),
    compareLikeness(
      "The two shares are within P_th, at either demand",
      [
        [stated.read(shareOfA, between), stated.read(shareOfB, between)],
        [half.read(shareOfA), half.read(shareOfB)],
      ],
      STATED.maxImbalance,
      POINTS,
    ),
  ];
}

function plots({ stated, zipf, start }: Outcomes, scale: Scale): Assessment["plots"] {
  const named = schemes().map((scheme, place) => ({ scheme, ...PUBLISHED[place]! }));
  const bars = (name: string, title: string, label: string, key: "transitGb" | "hops", reading: Reading) =>
    barFigure(name, {
      title,
      y: { label },
      groups: named.map(({ name }) => name),
      series: [
        { name: "Ours", values: named.map(({ scheme }) => plotted(stated.read(reading, scheme))) },
        { name: "Published", values: named.map((published) => ({ y: Number(published[key].replace(",", "")) })) },
      ],
    });
  return [
    lineFigure("hit-ratio", {
      title: "Hit ratio from empty caches, in one run (the paper's figure 3a)",
      x: { label: "Requests so far in each ISP (thousands)", reach: [0] },
      y: { label: "Hit ratio (%)" },
      series: named.map(({ name, scheme }) => ({ name, points: hitRatioCurve(start.runs(scheme)[0]!, 2000) })),
    }),
    lineFigure("zipf", {
      title: "Transit saved against no caching (figure 4)",
      x: { label: "Zipf exponent", ticks: EXPONENTS[scale].map((at) => ({ at, label: at.toFixed(1) })) },
      y: { label: "Transit saved (%)" },
      series: named.map(({ name, scheme }) => ({
        name,
        points: EXPONENTS[scale].map((x) => ({ x, ...plotted(zipf.read(saving, x, scheme), 100) })),
      })),
    }),
    bars("transit", "Transit traffic", "For 50,000 requests (GB)", "transitGb", transitGb),
    bars("hops", "Hops to the Data", "Mean hops", "hops", hops),
  ];
}

export const sharing: Paper<keyof Outcomes> = {
  name: "sharing",
  summary: "Cache sharing within and between two ISPs, and its Zipf sweep",
  citation:
    'Matsuda, Hasegawa and Murata, "Cooperative cache sharing among ISPs for reducing inter-ISP transit cost in content-centric networking"',
  scenario: SCENARIO,
  scales: {
    quick: { share: 0.002, replications: 1 },
    default: { share: 1, replications: 2 },
    full: { share: 1, replications: 10 },
  },
  experiments(setting) {
    const lasting = (share: number) => ({
      "defaults.demand.requests": share * STATED.requests,
      "run.warmup": `${((share * (STATED.requests - STATED.counted)) / REQUESTS_PER_SECOND).toFixed(1)}s`,
    });
    const set = lasting(setting.share);
    const sweep = { "defaults.scheme": schemes() };
    const { share, replications } = zipfSetting(setting);
    const shorter = lasting(share);
    return {
      stated: { set, sweep },
      "half-demand": {
        set: { ...set, "isps.B": { demand: { rate: 5, requests: (setting.share * STATED.requests) / 2 } } },
        sweep: {},
      },
      "perfect-lfu": {
        set: { ...set, "defaults.scheme": "none", "defaults.cache.replacement": "perfect-lfu" },
        sweep: {},
      },
      zipf: { set: shorter, sweep: { "catalog.popularity.alpha": EXPONENTS[setting.scale], ...sweep }, replications },
      start: { set: { ...shorter, "run.warmup": 0 }, sweep, replications: 1 },
    };
  },
  assess: (outcomes, setting) => ({
    assumptions: [
      `A run has ${formatCount(setting.share * STATED.requests)} requests in each ISP, of which the last fifth counts. The paper has 10 runs of 250,000.`,
      `The Zipf sweep has ${plural(zipfSetting(setting).replications, "replication")} of ${formatCount(zipfSetting(setting).share * STATED.requests)} requests, at exponents ${EXPONENTS[setting.scale].join(", ")}.`,
      "The paper's map is not available, so both ISPs have one generated map of its size: 82 routers and 124 links.",
      "It gives no catalogue size, rate or delays. We take 10,000 objects, 820 requests a second in each ISP, and links of 1 ms inside and 10 ms outside.",
      "Traffic is given for 50,000 requests. Advertisements are those of both ISPs in the part that counts.",
    ],
    comparisons: comparisons(outcomes),
    plots: plots(outcomes, setting.scale),
  }),
};
