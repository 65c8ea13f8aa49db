import { formatBytes, formatCount } from "../../../shared/base/units.js";
import { byteUnit, formatNumber, formatShare } from "../../../shared/figures/quantities.js";
import type { Distributions, Results } from "../../../shared/results/results.js";
import { layOut } from "../../results/map/map-layout.js";
import type { NetworkMap } from "../../results/map/network-map.js";
import { ratio, sumOf } from "../../results/statistics.js";
import type { Look } from "../chart/chart.js";
import { lookOfIsp, mapPlot } from "./map-plot.js";
import type { Figure, Section } from "./page.js";
import { barPlot, type LinePlot, linePlot } from "./plots.js";

const MOST_ISP_LINES = 5;
const MOST_BARS = 12;
/** A hit ratio from fewer requests is mostly noise. */
const REQUESTS_PER_POINT = 1000;

export interface NamedResults {
  name: string;
  results: Results;
}

type Lines = { name: string; look?: Look | undefined; distributions: Distributions }[];

/** The map and the plots of one run, beside those of the run that it is compared with. */
export function runSections(map: NetworkMap, run: NamedResults, reference?: NamedResults): Section[] {
  const { spots, isGeographic } = layOut(map);
  const where = isGeographic ? "Places within an ISP follow its coordinates." : "Places are not geographic.";
  const caption = `Width shows a link's mean load, in both directions together. ${map.note} ${where}`;
  const lines = linesOf(map, run, reference);
  const { totals, peerings } = run.results;
  const hasPeering = peerings.some(({ bytesToA, bytesToB }) => bytesToA + bytesToB > 0);
  const hasControl = Object.keys(totals.control).length > 0;
  const sections: Section[] = [
    { heading: "Link loads", figures: [{ name: "map", caption, svg: mapPlot(map, spots), isWide: true }] },
    {
      heading: "Hit ratio and delay",
      remarks: lines.some(({ distributions }) => distributions.ranks.length > 0)
        ? []
        : ["There is no plot by rank, as none of the objects that were asked for has a rank."],
      figures: [overTime(lines), byRank(lines), delays(lines)].filter((figure) => figure !== undefined),
    },
  ];
  if (hasPeering || hasControl) {
    sections.push({
      heading: "Peering balance and control overhead",
      remarks: [
        ...(hasPeering ? [] : ["No Data crossed a peering link."]),
        ...(hasControl ? [] : ["No control message was sent."]),
      ],
      figures: [...(hasPeering ? [peering(run.results)] : []), ...(hasControl ? [control(run.results)] : [])],
    });
  }
  return sections;
}

/** A line for each group, or for those with the most requests. */
export function groupFigures({ totals, distributions }: Results): Figure[] {
  const asking = Object.entries(distributions.groups ?? {}).filter(([, { timeline }]) => timeline.length > 0);
  const requestsOf = (name: string): number => totals.groups![name]!.requests;
  if (asking.length > MOST_ISP_LINES) asking.sort(([a], [b]) => requestsOf(b) - requestsOf(a));
  const lines = asking.slice(0, MOST_ISP_LINES).map(([name, own]) => ({ name, distributions: own }));
  const which = asking.length > lines.length ? `the ${lines.length} groups with the most requests` : "each group";
  return [overTime(lines), delays(lines)].flatMap((figure) =>
    figure ? { ...figure, name: `${figure.name}-by-group`, caption: `${figure.caption}, for ${which}` } : [],
  );
}

function linesOf(map: NetworkMap, run: NamedResults, reference: NamedResults | undefined): Lines {
  if (reference)
    return [run, reference].map(({ name, results }) => ({ name, distributions: results.distributions.totals }));
  const { totals, isps } = run.results.distributions;
  const asking = Object.entries(isps).filter(([, { timeline }]) => timeline.length > 0);
  return asking.length > 0 && asking.length <= MOST_ISP_LINES
    ? asking.map(([name, distributions]) => ({ name, look: lookOfIsp(map, name), distributions }))
    : [{ name: "all ISPs", distributions: totals }];
}

function lineFigure(name: string, plot: LinePlot): Figure | undefined {
  const hasPoints = plot.series.some(({ points }) => points.length > 0);
  return hasPoints
    ? { name, caption: plot.title, chart: linePlot({ ...plot, y: { ...plot.y, reach: [0] } }) }
    : undefined;
}

function overTime(lines: Lines): Figure | undefined {
  const series = lines.map(({ name, look, distributions: { timeline } }) => {
    const enough = Math.min(REQUESTS_PER_POINT, sumOf(timeline, (step) => step.requests) / 20);
    const spans: Pick<(typeof timeline)[number], "fromSeconds" | "toSeconds" | "requests" | "cacheHits">[] = [];
    for (const [place, step] of timeline.entries()) {
      const last = spans.at(-1);
      // The run's end cuts the last step short.
      const isStub = place === timeline.length - 1 && step.requests < enough;
      if (!last || (last.requests >= enough && !isStub)) spans.push({ ...step });
      else {
        last.toSeconds = step.toSeconds;
        last.requests += step.requests;
        last.cacheHits += step.cacheHits;
      }
    }
    const points = spans.map((span) => ({
      x: (span.fromSeconds + span.toSeconds) / 2,
      y: (100 * span.cacheHits) / span.requests,
    }));
    return { name, look, points };
  });
  return lineFigure("hit-ratio-over-time", {
    title: "Hit ratio over time, after the warm-up",
    x: { label: "Simulated time (s)" },
    y: { label: "Hit ratio (%)" },
    series,
  });
}

function byRank(lines: Lines): Figure | undefined {
  return lineFigure("hit-ratio-by-rank", {
    title: "Hit ratio by the object's popularity",
    x: { label: "Popularity rank (1 is the most asked for)", log: true },
    y: { label: "Hit ratio (%)" },
    series: lines.map(({ name, look, distributions: { ranks } }) => ({
      name,
      look,
      points: ranks.map(({ fromRank, toRank, hitRatio }) => ({ x: Math.sqrt(fromRank * toRank), y: 100 * hitRatio })),
    })),
  });
}

function delays(lines: Lines): Figure | undefined {
  const series = lines.map(({ name, look, distributions }) => {
    const answered = sumOf(distributions.delays, (bin) => bin.requests);
    let sooner = 0;
    const points = distributions.delays.map(({ toMs, requests }) => {
      sooner += requests;
      return { x: toMs, y: (100 * sooner) / answered };
    });
    return { name, look, points: answered > 0 ? [{ x: 0, y: 0 }, ...points] : [] };
  });
  return lineFigure("delay-distribution", {
    title: "Delay distribution",
    x: { label: "Delay (ms)" },
    y: { label: "Answered within the delay (%)" },
    series,
    steps: true,
  });
}

function peering({ peerings }: Results): Figure {
  const shown = peerings.toSorted((p, q) => q.bytesToA + q.bytesToB - p.bytesToA - p.bytesToB).slice(0, MOST_BARS / 2);
  const bars = shown.flatMap(({ a, b, bytesToA, bytesToB }): [string, number][] => [
    [`${b} → ${a}`, bytesToA],
    [`${a} → ${b}`, bytesToB],
  ]);
  const unit = byteUnit(Math.max(...bars.map(([, bytes]) => bytes)));
  const title = "Data that peers handed each other";
  const worst = peerings.reduce((most, { imbalance }) => Math.max(most, imbalance), 0);
  const which =
    shown.length < peerings.length ? `, for the ${shown.length} busiest of ${formatCount(peerings.length)} pairs` : "";
  return {
    name: "peering-balance",
    caption: `${title}${which}. The imbalance is at most ${formatNumber(worst, 2)} Data packets for each request.`,
    chart: barPlot({
      title,
      y: { label: `Data over peering links (${unit.name})` },
      groups: bars.map(([label]) => label),
      series: [{ name: "Data", values: bars.map(([, bytes]) => ({ y: bytes / unit.size })) }],
    }),
  };
}

function control({ totals, links }: Results): Figure {
  const kinds = Object.entries(totals.control)
    .sort(([, a], [, b]) => b.bytes - a.bytes)
    .slice(0, MOST_BARS);
  const unit = byteUnit(kinds[0]![1].bytes);
  const title = "Control messages by kind";
  const share = ratio(
    totals.controlBytes,
    sumOf(links, ({ bytes }) => bytes),
  );
  const part = share < 0.001 ? "under 0.1%" : formatShare(share);
  return {
    name: "control-overhead",
    caption: `${title}: ${formatBytes(totals.controlBytes)} in all, ${part} of the bytes on links.`,
    chart: barPlot({
      title,
      y: { label: `Control traffic on links (${unit.name})` },
      groups: kinds.map(([kind]) => kind),
      series: [{ name: "control", values: kinds.map(([, { bytes }]) => ({ y: bytes / unit.size })) }],
    }),
  };
}
