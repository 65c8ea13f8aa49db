import { formatCount } from "../../../shared/units.js";
import { ratio } from "../../results/statistics.js";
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
import { lineFigure } from "../figures.js";
import { type Outcome, plotted, type Reading, type Samples } from "../outcome.js";
import { type Assessment, type Paper, sweptValues } from "../paper.js";
import { AS_3257, THESIS } from "./ioannou.js";

const SCENARIO = "cs-era";
/** At the thesis's load. With 56 gateways and downloads of 100 s, this rate keeps 8,400 under way. */
const FULL = { underWay: 8400, gateways: 56, rate: 1.5, downloads: 20_000, weibullScale: 6010, slots: 100_000 };
/** The longest that one of the thesis's consumers waits before it asks. */
const START_SECONDS = 2;
const HOPS = [1, 3, 5];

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
  const figures = (mechanism: typeof PLAIN, metric: "af" | "aer", cause?: (hops: number) => string): Comparison[] =>
    HOPS.map((hops, place) =>
      compareFigure(
        `${metric.toUpperCase()}: ${mechanism.name}, ${inHops(hops)}`,
        mechanism[metric][place]!,
        read({ af, aer }[metric], mechanism, hops),
        PERCENT,
        cause?.(hops),
      ),
    );
  const startsApart = (): string =>
    "Plain aggregation joins only downloads that are at the same chunk, so it depends on how they start. Ours start " +
    `at random times. When all start within ${START_SECONDS} s, at 3 hops, its AF is ` +
    `${formatMean(together.read(af, PLAIN.scheme), PERCENT)} and its AER ` +
    `${formatMean(together.read(aer, PLAIN.scheme), PERCENT)}. ` +
    "That the thesis's figures owe something to its consumers' common start is a conjecture.";
  const notFree = (): string =>
    "The thesis does not simulate advertisements. With free ones, our AER at 1, 3 and 5 hops is " +
    `${HOPS.map((hops) => formatMean(read(aer, FREE, hops), PERCENT)).join(", ")}. What is left is unexplained.`;
  const allSix = (reading: Reading, a: typeof PLAIN, b: typeof PLAIN): Pair[] =>
    [false, true].flatMap((isCaching) =>
      HOPS.map((hops): Pair => [read(reading, a, hops, isCaching), read(reading, b, hops, isCaching)]),
    );
  return [
    ...figures(PLAIN, "af", startsApart),
    ...figures(CS_ERA, "af"),
    ...figures(PLAIN, "aer", startsApart),
    ...figures(CS_ERA, "aer", notFree),
    compareOrder("CS-ERA is ahead on AF, with and without caching", allSix(af, CS_ERA, PLAIN), POINTS),
    compareOrder("CS-ERA is ahead on AER", allSix(aer, CS_ERA, PLAIN), POINTS),
    compareOrder("CS-ERA lowers transit", allSix(transit, PLAIN, CS_ERA), POINTS),
  ];
}

function details(read: Read): NonNullable<Assessment["details"]> {
  const rows = [false, true].flatMap((isCaching) =>
    HOPS.flatMap((hops) =>
      MECHANISMS.map((mechanism) => [
        isCaching ? "LCE" : "None",
        String(hops),
        mechanism.name,
        ...[af, aer, transit].map((reading) => formatSamples(read(reading, mechanism, hops, isCaching), PERCENT)),
        formatSamples(read(overheadKb, mechanism, hops, isCaching), plain(1, " kB")),
      ]),
    ),
  );
  return {
    heading: "All cases, with transit as a share of the bytes delivered, and advertisements for each download",
    textColumns: 3,
    rows: [["Caching", "Hops", "Mechanism", "AF", "AER", "Transit", "Advertisements"], ...rows],
  };
}

function plots(read: Read): Assessment["plots"] {
  const byHops = (
    name: string,
    title: string,
    label: string,
    reading: Reading,
    mechanisms = MECHANISMS,
    factor = 100,
  ) =>
    lineFigure(name, {
      title,
      x: { label: "Hops from the border to the source", ticks: HOPS.map((at) => ({ at, label: String(at) })) },
      y: { label },
      series: [false, true].flatMap((isCaching) =>
        mechanisms.map((mechanism) => ({
          name: mechanism.name + (isCaching ? " + LCE" : ""),
          points: HOPS.map((x) => ({ x, ...plotted(read(reading, mechanism, x, isCaching), factor) })),
        })),
      ),
    });
  return [
    byHops("af", "Aggregation frequency (the thesis's figure 4.13)", "AF (%)", af),
    byHops("aer", "Aggregation-efficiency ratio (figure 4.15)", "AER (%)", aer),
    byHops("transit", "Transit", "Share of the bytes delivered (%)", transit),
    byHops("overhead", "Advertisements, on all links together", "For each download (kB)", overheadKb, [CS_ERA], 1),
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
    default: { share: 0.02, replications: 2 },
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
    const underWay: Reading = ({ totals, measuredSeconds }) =>
      ratio((totals.downloads ?? 0) * (totals.meanDownloadMs ?? 0), 1000 * measuredSeconds);
    const scaledDown =
      `The load is 1/${formatCount(Math.round(1 / share))} of the thesis's. So are the Weibull scale and the caches, which keeps ` +
      "the chance that two downloads of one object meet.";
    return {
      assumptions: [
        `A run has ${formatCount(share * FULL.downloads)} downloads of about 1,000 chunks, and no warm-up. The thesis gives no run length.`,
        "The thesis's 8,400 consumers each fetch one object after another. Our downloads start at random, at one rate " +
          `for all distances. Rate times duration is ${HOPS.map((hops) => formatMean(read(underWay, PLAIN, hops), plain(0))).join(", ")} under way at 1, 3 and 5 hops.`,
        ...(share < 1 ? [scaledDown] : []),
        "Published figures are without caching. `CS-ERA, free` has `freeAdvertisements`, as the thesis assumes.",
      ],
      comparisons: comparisons(read, together),
      details: details(read),
      plots: plots(read),
    };
  },
};
