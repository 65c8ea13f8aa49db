import { formatCount } from "../../../../shared/base/units.js";
import type { Results } from "../../../../shared/results/results.js";
import { type Comparison, compareFigure, compareOrder, formatMean, PERCENT, POINTS } from "../comparison.js";
import { hitRatioCurve, lineFigure, logAxis } from "../figures.js";
import { meanOf, type Outcome, plotted, type Reading } from "../outcome.js";
import type { Assessment, Paper } from "../paper.js";
import { AS_3257, THESIS } from "./ioannou.js";

/** 10,000 from each of about 8,400 consumers. */
const REQUESTS = 84_000_000;
const SIZES = [100, 1000, 10_000];

/** Published for AS 3257, in percent, for each size. The thesis's text leaves some out. */
const POLICIES: { name: string; placement: string; chr: (string | undefined)[]; cf?: string[] }[] = [
  { name: "PLbC", placement: "plbc", chr: ["7", "23", "39"], cf: ["4", "2", "1"] },
  { name: "PC+", placement: "probcache-plus", chr: ["3", "17", "51"], cf: ["17", "17", "17"] },
  { name: "CAC", placement: "cac", chr: ["6", "6", "6"] },
  { name: "HPC", placement: "hpc", chr: [undefined, "17", "51"] },
  { name: "LCL", placement: "lcl", chr: [undefined, "14", "49"] },
  { name: "LCE", placement: "lce", chr: [] },
];

const chr: Reading = ({ totals }) => totals.chrMean;
const cf: Reading = ({ totals }) => totals.cfMean;

/** How far the hit ratio at the end of a run is above that of the whole run, as a share of the latter. */
function lateGain(results: Results): number {
  const last = hitRatioCurve(results, 1).slice(-4);
  return meanOf(last.map(({ y }) => y / 100)) / results.totals.hitRatio - 1;
}

/** A short run is blamed only where its own timeline shows that it had not settled. */
function shortRun(grid: Outcome, placement: string, slots: number, share: number): string | undefined {
  if (share === 1 || !(meanOf(grid.read(lateGain, placement, slots)) > 0.05)) return undefined;
  return (
    `The run is ${formatMean([share], PERCENT)} of the thesis's, and had not settled: its hit ratio at the end is over ` +
    "5% above its mean. Only `--full` shows how much of the difference that makes."
  );
}

function comparisons(grid: Outcome, share: number): Comparison[] {
  const figures = (metric: "chr" | "cf", reading: Reading): Comparison[] =>
    POLICIES.flatMap(({ name, placement, [metric]: published }) =>
      SIZES.flatMap((slots, size) => {
        const what = `${metric.toUpperCase()} of ${name}, ${formatCount(slots)} slots`;
        const samples = grid.read(reading, placement, slots);
        const figure = published?.[size];
        // A longer run can only raise a hit ratio that is still rising.
        const mayBeShort = metric === "cf" || 100 * meanOf(samples) < Number(figure);
        const cause = mayBeShort ? shortRun(grid, placement, slots, share) : undefined;
        return figure ? compareFigure(what, figure, samples, PERCENT, cause) : [];
      }),
    );
  const order = (what: string, a: string, b: string, sizes: number[]): Comparison =>
    compareOrder(
      what,
      sizes.map((slots) => [grid.read(chr, a, slots), grid.read(chr, b, slots)]),
      POINTS,
      shortRun(grid, a, sizes.at(-1)!, share),
    );
  return [
    ...figures("chr", chr),
    ...figures("cf", cf),
    order("PLbC's CHR is above PC+'s with 100 and 1,000 slots", "plbc", "probcache-plus", [100, 1000]),
    order("PC+'s is above PLbC's with 10,000", "probcache-plus", "plbc", [10_000]),
  ];
}

function plots(grid: Outcome): Assessment["plots"] {
  const bySize = (name: string, title: string, label: string, reading: Reading, factor = 100) =>
    lineFigure(name, {
      title,
      x: logAxis("Slots in each router", SIZES),
      y: { label },
      series: POLICIES.map(({ name, placement }) => ({
        name,
        points: SIZES.map((x) => ({ x, ...plotted(grid.read(reading, placement, x), factor) })),
      })),
    });
  return [
    bySize("chr", "Cache-hit ratio, the mean of the routers (the thesis's figure 3.8)", "CHR (%)", chr),
    bySize("cf", "Caching frequency (figure 3.10)", "CF (%)", cf),
    bySize("cer", "Cache-eviction ratio (figure 3.12)", "CER (%)", ({ totals }) => totals.cerMean),
    bySize("hops", "Hops to the Data (figure 3.6)", "Mean hops", ({ totals }) => totals.meanHops, 1),
    ...SIZES.slice(1).map((slots) =>
      lineFigure(`settling-${slots}`, {
        title: `How far the first replication had settled, with ${formatCount(slots)} slots`,
        x: { label: "Requests so far (thousands)", reach: [0] },
        y: { label: "Requests answered from any cache (%)" },
        series: POLICIES.map(({ name, placement }) => ({
          name,
          points: hitRatioCurve(grid.runs(placement, slots)[0]!, 1000),
        })),
      }),
    ),
  ];
}

export const plbc: Paper<"grid"> = {
  name: "plbc",
  summary: "PLbC against five other placement policies, at three cache sizes",
  citation: `${THESIS}, chapters 2 and 3`,
  scenario: "plbc",
  // gw-235 is the only gateway with the mean degree of gateways, which the thesis asks of the producer.
  map: { dataset: AS_3257.dataset, set: { "isps.isp.topology": AS_3257, "isps.isp.producers.at": "gw-235" } },
  scales: {
    quick: { share: 0.00005, replications: 1 },
    default: { share: 0.008, replications: 2 },
    full: { share: 1, replications: 10 },
  },
  experiments: ({ share }) => ({
    grid: {
      set: { run: null, "isps.isp.demand.requests": Math.round(share * REQUESTS) },
      sweep: { "isps.isp.cache.placement": POLICIES.map(({ placement }) => placement), "isps.isp.cache.size": SIZES },
    },
  }),
  assess: ({ grid }, { share }) => ({
    assumptions: [
      `A run has ${formatCount(Math.round(share * REQUESTS))} requests and no warm-up. The thesis has 10 runs of about 84 million, and names no warm-up.`,
      "Gaps between a consumer's requests are capped at 2 s, as in the thesis's text. Its table says 3 s.",
      "CHR, CF and CER are means over the routers at which they are defined.",
    ],
    comparisons: comparisons(grid, share),
    plots: plots(grid),
  }),
};
