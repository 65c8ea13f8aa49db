import { formatCount } from "../../../../shared/base/units.js";
import { ratio } from "../../../results/statistics.js";
import {
  type Comparison,
  compareFigure,
  compareOrder,
  formatMean,
  formatSamples,
  type Pair,
  PERCENT,
  POINTS,
  plain,
} from "../comparison.js";
import { barFigure } from "../figures.js";
import { meanOf, type Outcome, plotted, type Reading, type Samples } from "../outcome.js";
import { type Assessment, type Paper, sweptValues } from "../paper.js";
import { AS_3257, THESIS } from "./ioannou.js";

const SCENARIO = "cs-era";
/** At the thesis's load. With its 56 gateways and downloads of 100 s, this rate keeps 8,400 under way. */
const FULL = { underWay: 8400, gateways: 56, rate: 1.5, downloads: 20_000, weibullScale: 6010, slots: 100_000 };
/** The longest that one of the thesis's consumers waits before it asks. */
const START_SECONDS = 2;
const HOPS = [1, 3, 5];
const CASES = [false, true].flatMap((isCaching) => HOPS.map((hops) => ({ hops, isCaching })));

/** Published for AS 3257 without caching, in percent, for each distance. */
const PLAIN = { name: "Plain", scheme: "none", af: ["14", "14", "13"], aer: ["38", "44", "48"] };
const CS_ERA = { name: "CS-ERA", scheme: "cs-era", af: ["26", "27", "28"], aer: ["100", "100", "100"] };
const FREE = { name: "CS-ERA, free", scheme: { type: "cs-era", freeAdvertisements: true } };
const MECHANISMS = [PLAIN, CS_ERA, FREE];

type Outcomes = Record<"steady" | "together", Outcome>;
type Read = (reading: Reading, mechanism: { scheme: unknown }, hops: number, isCaching?: boolean) => Samples;

const af: Reading = ({ totals }) => totals.af ?? 0;
const aer: Reading = ({ totals }) => totals.aer ?? 0;
const transit: Reading = ({ totals }) => ratio(totals.transitBytes, totals.deliveredBytes);
const overheadKb: Reading = ({ totals }) => ratio(totals.controlBytes, totals.downloads ?? 0) / 1000;

const transits = (): unknown[] => sweptValues(SCENARIO, "isps.tiscali.transit");
const cacheOf = (share: number): object => ({ size: Math.round(share * FULL.slots) });
const inHops = (hops: number): string => (hops === 1 ? "1 hop" : `${hops} hops`);

function comparisons(read: Read, together: Outcome): Comparison[] {
  const figures = (mechanism: typeof PLAIN, metric: "af" | "aer", cause: string): Comparison[] =>
    HOPS.map((hops, place) =>
      compareFigure(
        `${metric.toUpperCase()}: ${mechanism.name}, ${inHops(hops)}`,
        mechanism[metric][place]!,
        read({ af, aer }[metric], mechanism, hops),
        PERCENT,
        cause,
      ),
    );
  const moreUnderWay =
    "Unexplained. A conjecture: AF grows with the downloads under way and with the run's length. The former rise " +
    "with the distance here but not in the thesis, which does not give the latter.";
  const startsApart =
    "Plain aggregation joins only downloads that are at the same chunk, so it depends on how they start. Ours start " +
    `at random times. When all start within ${START_SECONDS} s, AER at 3 hops is ` +
    `${formatMean(together.read(aer, PLAIN.scheme), PERCENT)}. That the thesis's consumers start so is a conjecture.`;
  const gains = HOPS.map((hops) => meanOf(read(aer, FREE, hops)) - meanOf(read(aer, CS_ERA, hops)));
  const notFree =
    "The thesis does not simulate advertisements. Making ours free changes AER by at most " +
    `${formatMean([Math.max(...gains.map(Math.abs))], POINTS)}. The rest is unexplained.`;
  const allSix = (reading: Reading, a: typeof PLAIN, b: typeof PLAIN): Pair[] =>
    CASES.map(({ hops, isCaching }) => [read(reading, a, hops, isCaching), read(reading, b, hops, isCaching)]);
  return [
    ...figures(PLAIN, "af", moreUnderWay),
    ...figures(CS_ERA, "af", moreUnderWay),
    ...figures(PLAIN, "aer", startsApart),
    ...figures(CS_ERA, "aer", notFree),
    compareOrder("CS-ERA is ahead on AF, with and without caching", allSix(af, CS_ERA, PLAIN), POINTS),
    compareOrder("CS-ERA is ahead on AER", allSix(aer, CS_ERA, PLAIN), POINTS),
    compareOrder("CS-ERA lowers transit", allSix(transit, PLAIN, CS_ERA), POINTS),
  ];
}

function details(read: Read): NonNullable<Assessment["details"]> {
  const rows = CASES.flatMap(({ hops, isCaching }) =>
    MECHANISMS.map((mechanism) => [
      isCaching ? "LCE" : "None",
      String(hops),
      mechanism.name,
      ...[af, aer, transit].map((reading) => formatSamples(read(reading, mechanism, hops, isCaching), PERCENT)),
      formatSamples(read(overheadKb, mechanism, hops, isCaching), plain(1, " kB")),
    ]),
  );
  return {
    heading: "All cases, with transit as a share of the bytes delivered, and advertisements for each download",
    textColumns: 3,
    rows: [["Caching", "Hops", "Mechanism", "AF", "AER", "Transit", "Advertisements"], ...rows],
  };
}

function plots(read: Read): Assessment["plots"] {
  const bars = (name: string, title: string, label: string, reading: Reading, mechanisms = MECHANISMS, factor = 100) =>
    barFigure(name, {
      title,
      y: { label },
      groups: CASES.map(({ hops, isCaching }) => inHops(hops) + (isCaching ? ", LCE" : "")),
      series: mechanisms.map((mechanism) => ({
        name: mechanism.name,
        values: CASES.map(({ hops, isCaching }) => plotted(read(reading, mechanism, hops, isCaching), factor)),
      })),
    });
  return [
    bars("af", "Aggregation frequency (the thesis's figure 4.13)", "AF (%)", af),
    bars("aer", "Aggregation-efficiency ratio (figure 4.15)", "AER (%)", aer),
    bars("transit", "Transit", "Share of the bytes delivered (%)", transit),
    bars("overhead", "CS-ERA's advertisements, on all links", "For each download (kB)", overheadKb, [CS_ERA], 1),
  ];
}

export const csEra: Paper<keyof Outcomes> = {
  name: "cs-era",
  summary: "Aggregating whole objects, against plain aggregation",
  citation: `${THESIS}, chapter 4`,
  scenario: SCENARIO,
  map: { dataset: AS_3257.dataset, set: { "isps.tiscali.topology": AS_3257 } },
  scales: {
    quick: { share: 0.0005, replications: 1 },
    default: { share: 0.02, replications: 3 },
    full: { share: 1, replications: 10 },
  },
  experiments({ share }) {
    // Popularity narrows with the load, so that a download is as likely to meet another of its object as in the thesis.
    const load = (downloads: number, rate: number) => ({
      "catalog.popularity.scale": share * FULL.weibullScale,
      "isps.tiscali.demand.requests": Math.ceil(share * downloads),
      "isps.tiscali.demand.rate": share * rate,
    });
    return {
      steady: {
        set: load(FULL.downloads, FULL.rate),
        sweep: {
          "isps.tiscali.scheme": MECHANISMS.map(({ scheme }) => scheme),
          "isps.tiscali.transit": transits(),
          "isps.tiscali.cache": ["none", cacheOf(share)],
        },
      },
      together: {
        set: {
          ...load(FULL.underWay, FULL.underWay / FULL.gateways / START_SECONDS),
          "isps.tiscali.transit": transits()[HOPS.indexOf(3)],
        },
        sweep: { "isps.tiscali.scheme": [PLAIN.scheme] },
      },
    };
  },
  assess({ steady, together }, { share }) {
    const links = transits();
    const read: Read = (reading, { scheme }, hops, isCaching) =>
      steady.read(reading, scheme, links[HOPS.indexOf(hops)], isCaching ? cacheOf(share) : "none");
    // Little's law, at the thesis's load.
    const underWay: Reading = ({ totals }) => (FULL.rate * FULL.gateways * (totals.meanDownloadMs ?? 0)) / 1000;
    const scaledDown =
      `The load is 1/${formatCount(Math.round(1 / share))} of the thesis's. So are the Weibull scale and the caches, so as to keep ` +
      "the chance that two downloads of one object meet.";
    return {
      assumptions: [
        `A run has ${formatCount(share * FULL.downloads)} downloads of about 1,000 chunks, and no warm-up. The thesis gives no run length.`,
        "The thesis's 8,400 consumers each fetch one object after another. Our downloads start at random, at one rate " +
          `for all distances. At the thesis's load, that comes to ${HOPS.map((hops) => formatMean(read(underWay, PLAIN, hops), plain(0))).join(" / ")} under way at 1 / 3 / 5 hops.`,
        ...(share < 1 ? [scaledDown] : []),
        "Published figures are without caching. `CS-ERA, free` has `freeAdvertisements`, as the thesis assumes.",
      ],
      comparisons: comparisons(read, together),
      details: details(read),
      plots: plots(read),
    };
  },
};
