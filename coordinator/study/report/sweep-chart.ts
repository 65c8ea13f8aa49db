import { byteUnit } from "../../../shared/figures/quantities.js";
import type { Chart, ChartRow } from "../chart/chart.js";
import type { Estimate } from "../sweep/estimate.js";
import { type Dimension, labelWithUnit, nameWithUnit } from "./dimensions.js";
import type { Metric } from "./metrics.js";

/** Amounts that span this factor, and are not evenly spaced, get a logarithmic axis. */
const LOG_SPAN = 10;
const MOST_TICKS = 8;

/** What becomes of each dimension, by its place. One that has no role shows a single value. */
export interface Roles {
  x: number;
  series?: number | undefined;
  panels: readonly number[];
}

export interface SweepView extends Roles {
  dimensions: readonly Dimension[];
  /** For each dimension, the places of the values that are shown. */
  shown: readonly (readonly number[])[];
  /** By default lines over amounts, and bars over names. */
  form?: Chart["form"] | undefined;
}

/** Every way to take one of each list, with the last changing fastest. */
export function combinations(lists: readonly (readonly number[])[]): number[][] {
  return lists.reduce<number[][]>((rows, list) => rows.flatMap((row) => list.map((place) => [...row, place])), [[]]);
}

/** Of these dimensions, the one with the most amounts, or else the first. */
export function bestAlong(candidates: readonly number[], dimensions: readonly Dimension[]): number | undefined {
  const amounts = (place: number): number =>
    dimensions[place]!.values.filter(({ amount }) => amount !== undefined).length;
  return candidates.toSorted((a, b) => amounts(b) - amounts(a))[0];
}

/** `Cache size: 100 packets; Replacement: LRU` */
export function settingsOf(
  dimensions: readonly Dimension[],
  which: readonly number[],
  places: readonly number[],
): string {
  return which.map((i) => `${dimensions[i]!.title}: ${nameWithUnit(dimensions[i]!, places[i]!)}`).join("; ");
}

/** A metric against the swept values. Each row is one point of the sweep, so nothing is averaged. */
export function sweepChart(
  { dimensions, shown, x, series, panels, form: asked }: SweepView,
  metric: Pick<Metric, "title" | "unit">,
  at: (places: readonly number[]) => Estimate | undefined,
): Chart {
  const along = dimensions[x]!;
  const hasAmounts = along.values[0]!.amount !== undefined;
  const form = asked ?? (hasAmounts ? "lines" : "bars");
  const isNamed = !hasAmounts || form === "bars";
  // Bars of policies take the policies' colours.
  const seriesAxis = series ?? (along.isPolicy && form !== "lines" ? x : undefined);
  const across = dimensions[seriesAxis ?? -1];
  const found = combinations(shown).flatMap((places) => {
    const estimate = at(places);
    return estimate ? { places, estimate } : [];
  });
  const most = found.reduce((high, { estimate }) => Math.max(high, Math.abs(estimate.mean)), 0);
  const unit = metric.unit === "bytes" ? byteUnit(most) : metric.unit;
  const scaled = (value: number): number => Number((value / (unit?.size ?? 1)).toPrecision(12));

  const rows = found.map(
    ({ places, estimate: { n, mean, low, high } }): ChartRow => ({
      ...(panels.length > 0 && { panel: settingsOf(dimensions, panels, places) }),
      series: across ? across.values[places[seriesAxis!]!]!.name : metric.title,
      x: along.values[places[x]!]![isNamed ? "name" : "amount"]!,
      y: scaled(mean),
      ...(low !== undefined && { low: scaled(low), high: scaled(high!) }),
      n,
    }),
  );
  const used = (axis: number): Dimension["values"] =>
    shown[axis]!.filter((place) => found.some(({ places }) => places[axis] === place)).map(
      (place) => dimensions[axis]!.values[place]!,
    );
  const ticks = used(x)
    .map(({ amount, name }) => ({ at: amount!, label: name }))
    .sort((a, b) => a.at - b.at);
  const by = [x, series].flatMap((axis) => dimensions[axis ?? -1]?.title ?? []);
  const lowered = by.map((title) =>
    title.replace(/^(?!Zipf|Interest)[A-Z](?=[a-z])/, (capital) => capital.toLowerCase()),
  );
  return {
    title: `${metric.title}, by ${lowered.join(" and ")}`,
    form,
    ...(isNamed
      ? { x: { label: along.isPolicy ? "" : labelWithUnit(along) }, names: used(x).map(({ name }) => name) }
      : {
          x: {
            label: labelWithUnit(along),
            log: isLogarithmic(ticks.map(({ at }) => at)),
            ...(ticks.length <= MOST_TICKS && { ticks }),
          },
        }),
    y: { label: labelWithUnit({ title: metric.title, unit: unit?.name }) },
    ...(across && !across.isPolicy && { legendTitle: labelWithUnit(across) }),
    series: across ? used(seriesAxis!).map(({ name, look }) => ({ name, look })) : [{ name: metric.title }],
    ...(panels.length > 0 && { panels: [...new Set(rows.map(({ panel }) => panel!))] }),
    rows,
  };
}

function isLogarithmic(sorted: readonly number[]): boolean {
  const [least, most] = [sorted[0]!, sorted.at(-1)!];
  return least > 0 && most >= LOG_SPAN * least && sorted[1]! - least < (most - sorted.at(-2)!) / 3;
}
