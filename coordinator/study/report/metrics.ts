import type { Unit } from "../../../shared/figures/quantities.js";
import type { PointSummary } from "../sweep/collect.js";
import { isCounter } from "../sweep/columns.js";
import { type Estimate, estimate } from "../sweep/estimate.js";
import { metricOf } from "./answer.js";
import type { Comparison } from "./comparison.js";
import { capitalized, inWords } from "./dimensions.js";

/** Something that a sweep has measured at its points. */
export interface Metric {
  /** As in `summary.csv`. */
  key: string;
  title: string;
  /** Bytes get the unit that suits their size. A count or a ratio has none. */
  unit: Unit | "bytes" | undefined;
  at(point: number): Estimate | undefined;
}

const PERCENT = { name: "%", size: 0.01 };
const MS = { name: "ms", size: 1 };
const counted = (name: string): Unit => ({ name, size: 1 });

const FIGURES: Record<string, [title: string, unit?: Metric["unit"] | "money"]> = {
  requests: ["Requests"],
  cacheHits: ["Cache hits", counted("requests")],
  aggregated: ["Aggregated", counted("requests")],
  replicaHits: ["Answered by a replica", counted("requests")],
  originFetches: ["Answered by the origin", counted("requests")],
  failed: ["Failed", counted("requests")],
  hitRatio: ["Hit ratio", PERCENT],
  byteHitRatio: ["Byte hit ratio", PERCENT],
  serverLoad: ["Server load", PERCENT],
  meanDelayMs: ["Mean delay", MS],
  delayP50Ms: ["Median delay", MS],
  delayP95Ms: ["95th percentile of delay", MS],
  delayP99Ms: ["99th percentile of delay", MS],
  meanHops: ["Mean path", counted("hops")],
  pathStretch: ["Path stretch"],
  transitBytes: ["Transit", "bytes"],
  originBytes: ["Data delivered from the origin", "bytes"],
  originSentBytes: ["Origin traffic", "bytes"],
  retryHits: ["Hits on a request's own lost Data", counted("requests")],
  peeringBytes: ["Data from peers", "bytes"],
  deliveredBytes: ["Data delivered", "bytes"],
  freeRiddenBytes: ["Free-ridden Data", "bytes"],
  controlBytes: ["Control traffic", "bytes"],
  bill: ["Bill for the measured time", "money"],
  income: ["Income in the measured time", "money"],
  "monthly.transit": ["Monthly cost of transit", "money"],
  "monthly.caches": ["Monthly cost of caches", "money"],
  "monthly.income": ["Monthly income", "money"],
  "monthly.total": ["Monthly total", "money"],
  downloadsCompleted: ["Completed downloads"],
  downloadsFailed: ["Failed downloads"],
  meanDownloadMs: ["Mean download time", MS],
  downloadP50Ms: ["Median download time", MS],
  downloadP95Ms: ["95th percentile of download time", MS],
  af: ["Aggregation frequency", PERCENT],
  aer: ["Aggregation-efficiency ratio", PERCENT],
  chrMean: ["Mean CHR of the routers", PERCENT],
  chrDeviation: ["Deviation of the routers' CHR", PERCENT],
  cfMean: ["Mean CF of the routers", PERCENT],
  cfDeviation: ["Deviation of the routers' CF", PERCENT],
  cerMean: ["Mean CER of the routers", PERCENT],
  cerDeviation: ["Deviation of the routers' CER", PERCENT],
  cacheDiversity: ["Cache diversity", PERCENT],
  peakPitEntries: ["Fullest PIT", counted("entries")],
  peakSitEntries: ["Fullest SIT", counted("entries")],
  drops: ["Drops", counted("packets")],
};
/** The results give 0 for a mean of nothing, which a figure must not show as a measurement. */
const OVER_REQUESTS = /(^|\.)(hitRatio|serverLoad)$/;
const OVER_ANSWERS = /(^|\.)(byteHitRatio|meanDelayMs|delayP\d+Ms|meanHops)$/;
const OVER_DOWNLOADS = /(^|\.)(meanDownloadMs|downloadP\d+Ms)$/;

function describe(key: string): (typeof FIGURES)[string] {
  if (Object.hasOwn(FIGURES, key)) return FIGURES[key]!;
  const [kind, ...rest] = key.split(".");
  const [last, middle] = [rest.at(-1) ?? "", rest.slice(0, -1).join(".")];
  if (kind === "groups") return [`${describe(last)[0]} of ${middle}`, describe(last)[1]];
  if (kind === "control" && last === "bytes") return [`Control traffic: ${inWords(middle)}`, "bytes"];
  if (kind === "control") return [`Control ${last}: ${inWords(middle)}`];
  if (kind === "failedBy") return [`Failed: ${inWords(last)}`, counted("requests")];
  if (kind === "dropsBy") return [`Drops: ${inWords(last)}`, counted("packets")];
  return [capitalized(inWords(kind === "counters" ? rest.join(".") : key))];
}

function figureOf(totals: PointSummary["totals"] | undefined, key: string): Estimate | undefined {
  if (!totals) return undefined;
  const beside = (name: string): number => totals[key.replace(/[^.]*$/, name)]?.mean ?? 0;
  if (OVER_REQUESTS.test(key) && beside("requests") === 0) return undefined;
  if (OVER_ANSWERS.test(key) && beside("requests") === beside("failed")) return undefined;
  if (OVER_DOWNLOADS.test(key) && beside("downloadsCompleted") === 0) return undefined;
  return totals[key] ?? (isCounter(key) ? estimate(Array(totals.requests!.n).fill(0)) : undefined);
}

/** With few replications, an interval can reach values that its figure cannot have. */
function within(found: Estimate | undefined, least: number, most: number): Estimate | undefined {
  return found?.low === undefined
    ? found
    : { ...found, low: Math.max(least, found.low), high: Math.min(most, found.high!) };
}

/** A plug-in may count anything. */
const MAY_BE_NEGATIVE = /^(counters\.|monthly\.total$)/;

/** The metrics that compare each option with the reference, which so has no value of its own. */
export const COMPARED = ["saving", "delayChangeMs", "monthlySaved"];

/** All that a sweep has measured, by key. `reference` names the option that savings are against. */
export function metricsOf(
  summary: readonly PointSummary[],
  { traffic, savings }: Comparison,
  reference: string | undefined,
  currency = "the prices' currency",
): Map<string, Metric> {
  const byPoint = new Map(summary.map(({ point, totals }) => [point, totals]));
  const metrics = [...new Set(summary.flatMap(({ totals }) => Object.keys(totals)))].map((key): Metric => {
    const [title, unit] = describe(key);
    return {
      key,
      title,
      unit: unit === "money" ? counted(currency) : unit,
      at: (point) =>
        within(
          figureOf(byPoint.get(point), key),
          MAY_BE_NEGATIVE.test(key) ? -Infinity : 0,
          unit === PERCENT ? 1 : Infinity,
        ),
    };
  });
  const compared: Metric[] = [
    {
      ...{ key: "saving", title: `${capitalized(traffic.noun)} saved against ${reference}`, unit: PERCENT },
      at: (point) => within(savings.get(point)?.saved, -Infinity, 1),
    },
    {
      ...{ key: "delayChangeMs", title: `Change in delay against ${reference}`, unit: MS },
      at: (point) => savings.get(point)?.delayChangeMs,
    },
    {
      ...{ key: "monthlySaved", title: `Monthly saving against ${reference}`, unit: counted(currency) },
      at: (point) => savings.get(point)?.monthlySaved,
    },
  ];
  const measured = compared.filter(({ at }) => [...savings.keys()].some(at));
  return new Map([...metrics, ...measured].map((metric) => [metric.key, metric]));
}

/** The plots of a sweep's report in their order, with the metric of each. */
export function reportMetrics({ traffic }: Comparison, figures: object = {}): Map<string, string> {
  return new Map(
    Object.entries({
      ...{
        saving: "saving",
        delay: "meanDelayMs",
        traffic: metricOf(traffic, figures),
        "hit-ratio": "hitRatio",
        hops: "meanHops",
      },
      ...{ bill: "bill", monthly: "monthly.total", peering: "peeringBytes", control: "controlBytes", failed: "failed" },
    }),
  );
}
