import type { Results } from "../../../shared/results/results.js";
import { ratio, sumOf } from "../../results/statistics.js";
import type { Figure } from "../report/page.js";
import { type BarPlot, barPlot, type LinePlot, linePlot } from "../report/plots.js";

const CURVE_POINTS = 40;

export function lineFigure(name: string, plot: LinePlot): Figure {
  return { name, caption: plot.title, chart: linePlot(plot) };
}

export function barFigure(name: string, plot: BarPlot): Figure {
  return { name, caption: plot.title, chart: barPlot(plot) };
}

/** A logarithmic axis with a tick at each of these values. */
export function logAxis(label: string, values: readonly number[]): LinePlot["x"] {
  return { label, log: true, ticks: values.map((at) => ({ at, label: at.toLocaleString("en-US") })) };
}

/** A run's hit ratio in percent, by the requests so far. Steps are joined, as single ones are noisy. */
export function hitRatioCurve({ distributions }: Results, requestsPerUnit: number): { x: number; y: number }[] {
  const { timeline } = distributions.totals;
  const joined = Math.ceil(timeline.length / CURVE_POINTS);
  let soFar = 0;
  return Array.from({ length: Math.floor(timeline.length / joined) }, (_, place) => {
    const steps = timeline.slice(place * joined, (place + 1) * joined);
    const requests = sumOf(steps, (step) => step.requests);
    const hits = sumOf(steps, (step) => step.cacheHits);
    soFar += requests;
    return { x: soFar / requestsPerUnit, y: 100 * ratio(hits, requests) };
  });
}
