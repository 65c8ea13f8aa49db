import { extentOf } from "./axes.js";
import { type Chart, type ChartRow, drawableRows, type Look } from "./chart.js";
import { type Layout, tenth } from "./layout.js";
import { INK } from "./lettering.js";

/** More marks than this would hide their line, which then gets only a few. */
const MOST_MARKS = 24;
const FEW_MARKS = 6;

export interface Arrangement {
  /** The channel of the metric, which is x where bars lie on their side. */
  up: "x" | "y";
  /** Whether several series stand side by side at each name. */
  isGrouped: boolean;
  hasLegend: boolean;
  /** Where an interval ends that reaches below a logarithmic axis, or 0. */
  floor: number;
}

/** The encoding that gives each series a part of its look. */
export function bySeries({ series, legendTitle }: Chart, hasLegend: boolean, part: (look: Look) => unknown): object {
  const scale = { domain: series.map(({ name }) => name), range: series.map(({ look }) => part(look!)) };
  return { field: "series", scale, ...(hasLegend ? { title: legendTitle ?? null } : { legend: null }) };
}

/** A chart's marks. They share its axes and colours, so that each can be edited in one place. */
export function layersOf(
  chart: Chart,
  { fontSize, isPage }: Layout,
  { up, isGrouped, hasLegend, floor }: Arrangement,
): object[] {
  const { form, panels } = chart;
  const rows = drawableRows(chart);
  const isLined = form === "lines" || form === "steps";
  const shape = bySeries(chart, hasLegend, ({ shape }) => shape);
  const strokeDash = bySeries(chart, hasLegend, ({ dash }) => dash.map((length) => tenth((length * fontSize) / 7)));
  const clip = chart.x.range || chart.y.range ? { clip: true } : {};
  const told = isPage ? TOLD : { transform: [], mark: {}, encoding: {} };
  const stride = isLined ? strideOf(rows, form) : 1;
  const foot = tenth(0.65 * fontSize);

  const layers = [
    isLined && {
      mark: { type: "line", ...(form === "steps" && { interpolate: "step-after" }), ...clip },
      encoding: { strokeDash },
    },
    form === "bars" && {
      transform: told.transform,
      mark: { type: "bar", fillOpacity: 0.85, ...told.mark, ...clip },
      encoding: { [up]: { field: "y", stack: null }, ...told.encoding },
    },
    rows.some(({ low }) => low !== undefined) && {
      transform: [
        { filter: "isValid(datum.low) && isValid(datum.high)" },
        ...(floor ? [{ calculate: `max(datum.low, ${floor})`, as: "low" }] : []),
      ],
      mark: { type: "errorbar", ...clip },
      encoding: {
        [up]: { field: "low" },
        [`${up}2`]: { field: "high" },
        ...(form === "bars" && { color: { value: INK } }),
      },
    },
    form !== "bars" && {
      transform: [...(stride > 1 ? thinning(stride, panels !== undefined) : []), ...told.transform],
      mark: { type: "point", ...told.mark, ...clip },
      encoding: { shape, ...told.encoding },
    },
    // In grey, a bar is known by the mark at its foot.
    form === "bars" &&
      isGrouped && {
        mark: "point",
        encoding: {
          [up]: { value: up === "x" ? -foot : { expr: `${panels ? "child_" : ""}height + ${foot}` } },
          shape,
        },
      },
    form === "bars" &&
      up === "x" &&
      !chart.y.range && {
        transform: [{ calculate: "max(0, datum.y, isValid(datum.high) ? datum.high : 0)", as: "end" }],
        mark: { type: "text", align: "left", dx: tenth(0.4 * fontSize) },
        encoding: {
          x: { field: "end" },
          text: { field: "y", type: "quantitative", format: ",.3~r" },
          color: { value: INK },
        },
      },
  ];
  return layers.flatMap((layer) =>
    !layer ? [] : "transform" in layer && layer.transform?.length === 0 ? { ...layer, transform: undefined } : layer,
  );
}

/** What a mark says to the pointer. */
const TOLD = {
  transform: [
    {
      calculate:
        "datum.series + ': ' + format(datum.y, ',.3~r') + " +
        "(isValid(datum.low) ? ' (' + format(datum.low, ',.3~r') + ' to ' + format(datum.high, ',.3~r') + ')' : '')",
      as: "told",
    },
  ],
  mark: { aria: true },
  encoding: { description: { field: "told" } },
};

/** Every how many of a line's points get a mark. */
function strideOf(rows: readonly ChartRow[], form: Chart["form"]): number {
  const counts = new Map<string, number>();
  for (const { panel, series } of rows) counts.set(`${panel}/${series}`, (counts.get(`${panel}/${series}`) ?? 0) + 1);
  const most = extentOf([0, ...counts.values()])[1];
  return most > (form === "steps" ? FEW_MARKS : MOST_MARKS) ? Math.ceil(most / FEW_MARKS) : 1;
}

/** A short line beside a long one keeps the mark in its middle. */
function thinning(stride: number, hasPanels: boolean): object[] {
  const window = [
    { op: "row_number", as: "place" },
    { op: "count", as: "places" },
  ];
  return [
    { window, frame: [null, null], groupby: hasPanels ? ["panel", "series"] : ["series"] },
    { filter: `(datum.place - ceil(datum.places / 2)) % ${stride} == 0` },
  ];
}
