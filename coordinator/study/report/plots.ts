import type { Chart, ChartAxis, ChartRow, Look } from "../chart/chart.js";

/** A value, and the ends of its interval if it has one. */
export interface PlotValue {
  y: number;
  low?: number | undefined;
  high?: number | undefined;
}

interface Plot {
  title: string;
  /** A line drawn above the plot, to tell it from others of its kind. */
  subtitle?: string | undefined;
  y: ChartAxis;
}

export interface LinePlot extends Plot {
  x: ChartAxis;
  series: readonly { name: string; look?: Look | undefined; points: readonly (PlotValue & { x: number })[] }[];
  /** Holds each value until the next, as a cumulative distribution does. */
  steps?: boolean;
}

export interface BarPlot extends Plot {
  groups: readonly string[];
  /** A value for each group. */
  series: readonly { name: string; values: readonly (PlotValue | undefined)[] }[];
}

function rowsOf(series: string, x: number | string, value: PlotValue | undefined): ChartRow[] {
  if (!value || !Number.isFinite(value.y) || (typeof x === "number" && !Number.isFinite(x))) return [];
  const { y, low, high } = value;
  return [{ series, x, y, ...(Number.isFinite(low) && Number.isFinite(high) && { low, high }) }];
}

/** A chart knows a series or a bar by its name, so two of one name would be drawn as one. */
function distinct(names: readonly string[]): string[] {
  return names.map((name, place) => {
    const earlier = names.slice(0, place).filter((other) => other === name).length;
    return earlier > 0 ? `${name} (${earlier + 1})` : name;
  });
}

/** Lines with their intervals. The y axis starts at 0 only if it is told to reach that. */
export function linePlot({ title, subtitle, x, y, series, steps }: LinePlot): Chart {
  const names = distinct(series.map(({ name }) => name));
  return {
    ...{ title, heading: subtitle, form: steps ? "steps" : "lines", x, y },
    series: names.map((name, place) => ({ name, look: series[place]!.look })),
    rows: series.flatMap(({ points }, i) => points.flatMap((point) => rowsOf(names[i]!, point.x, point))),
  };
}

/** Bars with their intervals. A logarithmic axis has no 0 for a bar to start from, so it gets points. */
export function barPlot({ title, subtitle, y, groups, series }: BarPlot): Chart {
  const [names, places] = [distinct(series.map(({ name }) => name)), distinct(groups)];
  return {
    ...{ title, heading: subtitle, form: y.log ? "points" : "bars", x: { label: "" }, names: places, y },
    series: names.map((name) => ({ name })),
    rows: series.flatMap(({ values }, i) => places.flatMap((place, j) => rowsOf(names[i]!, place, values[j]))),
  };
}
