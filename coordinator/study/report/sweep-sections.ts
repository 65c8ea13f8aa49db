import { formatCount } from "../../../shared/base/units.js";
import type { PointSummary } from "../sweep/collect.js";
import { type Grid, placesOf, pointAt, pointCount } from "../sweep/grid.js";
import type { Comparison } from "./comparison.js";
import { type Dimension, nameWithUnit } from "./dimensions.js";
import { MOST_PANELS } from "./files.js";
import { metricsOf, reportMetrics } from "./metrics.js";
import type { Figure, Section } from "./page.js";
import { bestAlong, settingsOf, sweepChart } from "./sweep-chart.js";

/** The others are left out when they are 0 everywhere. */
const ALWAYS_SHOWN = ["delay", "traffic", "hit-ratio", "hops"];
const OTHER_FIGURES = "For other axes and metrics, or a figure for a paper, use cachefed plot on this folder.";

/** Each metric against the swept values: lines over amounts, and bars over names. */
export function sweepSections(
  grid: Grid,
  dimensions: readonly Dimension[],
  summary: readonly PointSummary[],
  comparison: Comparison,
  currency: string | undefined,
): Section[] {
  const { axis: options, reference } = comparison;
  if (options < 0) return [];
  const conditions = [...grid.axes.keys()].filter((axis) => axis !== options && grid.axes[axis]!.values.length > 1);
  const x = bestAlong(conditions, dimensions) ?? options;
  const held = conditions.filter((axis) => axis !== x);
  const panelGrid = {
    axes: grid.axes.map((axis, i) => (held.includes(i) ? axis : { ...axis, values: axis.values.slice(0, 1) })),
  };
  const panels = pointCount(panelGrid);
  const metrics = metricsOf(summary, comparison, nameWithUnit(dimensions[options]!, reference), currency);
  const plotted = [...reportMetrics(comparison, summary[0]?.totals)].flatMap(([name, key]) => {
    const metric = metrics.get(key);
    const isShown = metric && (ALWAYS_SHOWN.includes(name) || summary.some(({ point }) => metric.at(point)?.mean));
    return isShown ? { name, metric } : [];
  });

  return Array.from({ length: Math.min(panels, MOST_PANELS) }, (_, panel) => {
    const places = placesOf(panelGrid, panel);
    const shown = grid.axes.map(({ values }, axis) => (held.includes(axis) ? [places[axis]!] : [...values.keys()]));
    const view = { dimensions, shown, x, series: x === options ? undefined : options, panels: [] };
    const settings = settingsOf(dimensions, held, places);
    const figures = plotted.flatMap(({ name, metric }): Figure[] => {
      const chart = {
        ...sweepChart(view, metric, (at) => metric.at(pointAt(grid, at))),
        heading: settings || undefined,
      };
      return chart.rows.length > 0
        ? [{ name: panels > 1 ? `${name}-${panel + 1}` : name, caption: chart.title, chart }]
        : [];
    });
    const isLastShown = panel === MOST_PANELS - 1 && panels > MOST_PANELS;
    return {
      heading: settings || "Against the swept values",
      remarks: [
        ...(panel === 0 ? [`Each plot has its own scale, which for lines need not start at 0. ${OTHER_FIGURES}`] : []),
        ...(isLastShown ? [`${formatCount(panels - MOST_PANELS)} more combinations are only in summary.csv.`] : []),
      ],
      figures,
    };
  });
}
