import { formatCount } from "../../../shared/base/units.js";
import { byteUnit, type Unit } from "../../../shared/figures/quantities.js";
import type { PointSummary } from "../sweep/collect.js";
import type { Estimate } from "../sweep/estimate.js";
import { type Axis, type Grid, placesOf, pointAt, pointCount } from "../sweep/grid.js";
import { axisNames, valueNames } from "../sweep/labels.js";
import { amountsOf, type Comparison } from "./comparison.js";
import { MOST_PANELS, type SweepPlotName } from "./files.js";
import type { Figure, Section } from "./page.js";
import { barPlot, linePlot, type PlotValue } from "./plots.js";

/** Amounts that span this factor, and are not evenly spaced, get a logarithmic axis. */
const LOG_SPAN = 10;

interface Metric {
  name: SweepPlotName;
  title: string;
  /** Bytes get the unit that suits their size. */
  unit: Unit | "bytes";
  at(point: number): Estimate | undefined;
  /** Whether it is left out when it is 0 everywhere. */
  isOptional?: boolean;
}

const PERCENT = { name: "%", size: 0.01 };

function metricsOf(summary: readonly PointSummary[], { traffic, savings }: Comparison, currency: string): Metric[] {
  const byPoint = new Map(summary.map(({ point, totals }) => [point, totals]));
  const total = (key: string) => (point: number) => byPoint.get(point)?.[key];
  const noun = traffic.noun[0]!.toUpperCase() + traffic.noun.slice(1);
  const metrics: Metric[] = [
    {
      name: "saving",
      title: `${noun} saved`,
      unit: PERCENT,
      at: (point) => savings.get(point)?.saved,
      isOptional: true,
    },
    { name: "delay", title: "Mean delay", unit: { name: "ms", size: 1 }, at: total("meanDelayMs") },
    { name: "traffic", title: noun, unit: "bytes", at: total(traffic.key) },
    { name: "hit-ratio", title: "Hit ratio", unit: PERCENT, at: total("hitRatio") },
    { name: "hops", title: "Mean path", unit: { name: "hops", size: 1 }, at: total("meanHops") },
    {
      name: "bill",
      title: "Bill",
      unit: { name: currency, size: 1 },
      at: total("bill"),
      isOptional: true,
    },
    {
      name: "monthly",
      title: "Monthly total",
      unit: { name: currency, size: 1 },
      at: total("monthly.total"),
      isOptional: true,
    },
    { name: "peering", title: "Data from peers", unit: "bytes", at: total("peeringBytes"), isOptional: true },
    { name: "control", title: "Control traffic", unit: "bytes", at: total("controlBytes"), isOptional: true },
    { name: "failed", title: "Failed", unit: { name: "requests", size: 1 }, at: total("failed"), isOptional: true },
  ];
  return metrics.filter(({ isOptional, at }) => !isOptional || summary.some(({ point }) => at(point)?.mean));
}

/** Which axis runs along the plots and which makes their series; -1 for none. The rest make panels. */
function rolesOf({ axes }: Grid, options: number): { along: number; across: number } {
  const others = [...axes.keys()].filter((axis) => axis !== options && axes[axis]!.values.length > 1);
  const length = (axis: number): number => (amountsOf(axes[axis]!) ? axes[axis]!.values.length : 0);
  const [along] = others.sort((a, b) => length(b) - length(a));
  return along === undefined ? { along: options, across: -1 } : { along, across: options };
}

/** Each metric against the swept values: lines over amounts, and bars over names. */
export function sweepSections(
  grid: Grid,
  summary: readonly PointSummary[],
  comparison: Comparison,
  currency = "the prices' currency",
): Section[] {
  const { along, across } = rolesOf(grid, comparison.axis);
  if (along < 0) return [];
  const [titles, names] = [axisNames(grid.axes), grid.axes.map(valueNames)];
  const amounts = amountsOf(grid.axes[along]!);
  const panelGrid = {
    ...grid,
    axes: grid.axes.map((axis, i) =>
      i === along || i === across ? { ...axis, values: axis.values.slice(0, 1) } : axis,
    ),
  };
  const panels = pointCount(panelGrid);
  const reference = names[comparison.axis]![comparison.reference];

  const figure = (metric: Metric, panel: number, subtitle: string): Figure => {
    const means = summary.flatMap(({ point }) => metric.at(point) ?? []);
    const most = means.reduce((high, { mean, high: end = mean }) => Math.max(high, end), 0);
    const unit = metric.unit === "bytes" ? byteUnit(most) : metric.unit;
    const scaled = (value: number | undefined): number | undefined => value && value / unit.size;
    const series = (names[across] ?? [metric.title]).map((name, option) => ({
      name,
      values: names[along]!.map((_, step): PlotValue | undefined => {
        const places = placesOf(panelGrid, panel).map((place, i) =>
          i === along ? step : i === across ? option : place,
        );
        const isReference = metric.name === "saving" && places[comparison.axis] === comparison.reference;
        const found = metric.at(pointAt(grid, places));
        if (isReference) return { y: 0 };
        return found && { y: found.mean / unit.size, low: scaled(found.low), high: scaled(found.high) };
      }),
    }));
    const title = metric.name === "saving" ? `${metric.title} against ${reference}` : metric.title;
    // Panels share their scale, so that they can be compared by eye.
    const plot = { title, subtitle, y: { label: `${metric.title} (${unit.name})`, reach: [0, most / unit.size] } };
    const chart = amounts
      ? linePlot({
          ...plot,
          x: {
            label: titles[along]! + unitOf(grid.axes[along]!),
            log: isLogarithmic(amounts),
            ticks: amounts.map((at, step) => ({ at, label: names[along]![step]! })).sort((a, b) => a.at - b.at),
            reach: amounts,
          },
          series: series.map(({ name, values }) => ({
            name,
            points: values
              .flatMap((value, step) => (value ? { x: amounts[step]!, ...value } : []))
              .sort((a, b) => a.x - b.x),
          })),
        })
      : barPlot({ ...plot, groups: names[along]!, series });
    const by = [along, across].flatMap((axis) => titles[axis] ?? []).join(" and ");
    return { name: panels > 1 ? `${metric.name}-${panel + 1}` : metric.name, caption: `${title}, by ${by}`, chart };
  };

  const metrics = metricsOf(summary, comparison, currency);
  return Array.from({ length: Math.min(panels, MOST_PANELS) }, (_, panel) => {
    const held = placesOf(panelGrid, panel)
      .flatMap((place, i) => (panelGrid.axes[i]!.values.length > 1 ? `${titles[i]} = ${names[i]![place]}` : []))
      .join(", ");
    const isLastShown = panel === MOST_PANELS - 1 && panels > MOST_PANELS;
    return {
      heading: held ? `With ${held}` : "Against the swept values",
      remarks: isLastShown ? [`${formatCount(panels - MOST_PANELS)} more combinations are only in summary.csv.`] : [],
      figures: metrics.map((metric) => figure(metric, panel, held)),
    };
  });
}

/** What a bare number counts at these keys. Other values carry their unit, or have none. */
const BARE_UNITS: [RegExp, string][] = [
  [/\bcache\b.*\.(size|total)$|\.queue$/, "packets"],
  [/^catalog\.(size|chunk)$/, "bytes"],
  [/\bdemand\.rate$/, "requests/s for each consumer"],
];

function unitOf({ path, values }: Axis): string {
  const unit = values.every((value) => typeof value === "number") && BARE_UNITS.find(([key]) => key.test(path))?.[1];
  return unit ? ` (${unit})` : "";
}

function isLogarithmic(amounts: readonly number[]): boolean {
  const sorted = amounts.toSorted((a, b) => a - b);
  const [least, most] = [sorted[0]!, sorted.at(-1)!];
  return least > 0 && most >= LOG_SPAN * least && sorted[1]! - least < (most - sorted.at(-2)!) / 3;
}
