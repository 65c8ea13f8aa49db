import { amountAxis, extentOf, fitting } from "./axes.js";
import { type Chart, type ChartRow, drawableRows, endsOf } from "./chart.js";
import { FONT, INK, textWidth, wrapped } from "./lettering.js";

/** More marks than this would hide their line, which then gets only a few. */
const MOST_MARKS = 24;
const FEW_MARKS = 6;
/** What an axis takes beside its panel, in sizes of the font. */
const AXIS_ROOM = 4.5;

/** A Vega-Lite specification. */
export type Spec = Record<string, unknown>;

/** In the drawing's unit, which is a pixel on a page and a point in a PDF. */
export interface Layout {
  width: number;
  /** By default it follows from the width, or from the number of bars. */
  height?: number | undefined;
  fontSize: number;
  /** Of panels. */
  columns?: number | undefined;
  /** The size of one panel's plotting area, once the rest has been measured. */
  panel?: { width: number; height: number } | undefined;
  /** For a page, where bars always lie on their side, and a mark tells its value to the pointer. */
  isPage?: boolean;
}

const tenth = (value: number): number => Math.round(10 * value) / 10;
const widest = (names: readonly string[], fontSize: number): number =>
  extentOf([0, ...names.map((name) => textWidth(name, fontSize))])[1];

/** How the panels are arranged, and a first guess at the size of each. */
export function panelGrid({ panels }: Chart, { width, height, fontSize, columns: asked }: Layout) {
  const count = panels?.length ?? 1;
  const most = asked ?? Math.max(1, Math.floor(width / (20 * fontSize)));
  const rows = Math.ceil(count / most);
  const columns = asked ? Math.min(asked, count) : Math.ceil(count / rows);
  const across = width / columns - AXIS_ROOM * fontSize;
  const down = height ? height / rows - 2 * AXIS_ROOM * fontSize : Math.min(0.68 * across, 20 * fontSize);
  return { columns, rows, panel: { width: across, height: Math.max(down, 5 * fontSize) } };
}

/** Whether each series is a place along x, so that it needs neither a legend nor room beside the others. */
const isNamedByX = ({ rows, names }: Chart): boolean =>
  names !== undefined && rows.every((row) => row.series === row.x);

function legendOf(chart: Chart, { width, fontSize }: Layout): object | null {
  const names = chart.series.map(({ name }) => name);
  if (names.length < 2 || isNamedByX(chart)) return null;
  const isLined = chart.form === "lines" || chart.form === "steps";
  // A sample of the line reaches beyond its mark on both sides.
  const beyond = isLined ? 1.2 * fontSize : 0;
  const [room, sample] = [width - (AXIS_ROOM + 1) * fontSize, 2 * beyond + 2.2 * fontSize];
  const fits = (columns: number): boolean => {
    const inColumn = (column: number): string[] => names.filter((_, place) => place % columns === column);
    const widths = Array.from({ length: columns }, (_, column) => widest(inColumn(column), fontSize) + sample);
    return widths.reduce((sum, each) => sum + each) <= room + fontSize;
  };
  let columns = Math.min(names.length, 10);
  while (columns > 1 && !fits(columns)) columns--;
  const even = Math.ceil(names.length / Math.ceil(names.length / columns));
  return {
    title: chart.legendTitle ?? null,
    columns: fits(even) ? even : columns,
    labelOffset: tenth(beyond + 0.3 * fontSize),
    columnPadding: tenth(beyond + 0.9 * fontSize),
    ...fitting(names, fontSize, room - sample),
  };
}

function configOf(fontSize: number): object {
  const [line, text] = [tenth(fontSize / 7), { fontSize, fontWeight: "normal", color: INK }];
  const labels = { labelFontSize: fontSize, labelColor: INK, labelLimit: 0 };
  const titles = { titleFontSize: fontSize, titleColor: INK, titleFontWeight: "normal", titleLimit: 0 };
  const thin = tenth(fontSize / 14);
  return {
    font: FONT,
    aria: false,
    view: { stroke: null },
    title: { ...text, anchor: "start", frame: "group", offset: 0.5 * fontSize },
    axis: {
      ...{ ...labels, ...titles, titlePadding: 0.6 * fontSize, labelOverlap: "greedy", labelSeparation: fontSize / 2 },
      ...{ domainColor: INK, tickColor: INK, gridColor: "#e3e3e3", labelFlush: false, tickRound: false },
      ...{ domainWidth: thin, tickWidth: thin, gridWidth: thin, tickSize: tenth(fontSize / 3) },
    },
    legend: {
      ...{ ...labels, ...titles, orient: "top", direction: "horizontal", offset: 0.7 * fontSize, symbolLimit: 0 },
      ...{ rowPadding: tenth(fontSize / 5), titlePadding: tenth(fontSize / 3), symbolStrokeWidth: line },
      ...{ symbolSize: tenth(0.36 * fontSize ** 2), symbolOpacity: 1 },
    },
    header: { ...labels, labelPadding: tenth(fontSize / 2), labelFontWeight: "bold" },
    line: { strokeWidth: line },
    point: { filled: true, opacity: 1, size: tenth(0.36 * fontSize ** 2) },
    errorbar: { thickness: tenth(fontSize / 11), ticks: { size: tenth(0.6 * fontSize), opacity: 1 } },
    text,
  };
}

/** The Vega-Lite specification of a chart whose series have their looks. `data` says where its rows are. */
export function specOf(chart: Chart, layout: Layout, data: object): Spec {
  const { form, names, series, panels } = chart;
  const { fontSize } = layout;
  const grid = panelGrid(chart, layout);
  const panel = { ...(layout.panel ?? grid.panel) };
  const rows = drawableRows(chart);
  const isLined = form === "lines" || form === "steps";
  const isGrouped = names !== undefined && !isLined && series.length > 1 && !isNamedByX(chart);
  // Names that would touch each other below the bars go beside them.
  const isCrowded = names !== undefined && (widest(names, fontSize) + fontSize / 2) * names.length > grid.panel.width;
  const isSideways = names !== undefined && !isLined && (layout.isPage === true || isCrowded);
  const [along, up] = isSideways ? (["y", "x"] as const) : (["x", "y"] as const);
  const nameRoom = (0.42 * layout.width) / grid.columns;
  if (isSideways && layout.height === undefined) {
    const bars = names.length * (isGrouped ? series.length : 1);
    panel.height = (bars * (bars > 8 ? 1.2 : 1.7) + names.length * 0.7) * fontSize;
  }
  const valueLength = isSideways ? grid.panel.width - Math.min(nameRoom, widest(names, fontSize)) : panel.height;

  // On a logarithmic axis, an interval that reaches below 0 runs to the bottom.
  const values = rows.flatMap(endsOf).filter((value) => !chart.y.log || value > 0);
  const floor = chart.y.log && values.length < 3 * rows.length ? Number((extentOf(values)[0] / 2).toPrecision(2)) : 0;
  const valueAxis = amountAxis(
    form === "bars" ? { ...chart.y, reach: [0, ...(chart.y.reach ?? [])] } : chart.y,
    floor ? [...values, floor] : values,
    { length: valueLength + 2 * fontSize, fontSize },
    !isSideways,
  );
  const hasKeys = form === "bars" && isGrouped;
  const place = names
    ? {
        type: "nominal",
        title: chart.x.label ? wrapped(chart.x.label, fontSize, isSideways ? panel.height : panel.width) : null,
        scale: { domain: names, ...(!isLined && { type: "band", paddingInner: 0.25, paddingOuter: 0.15 }) },
        axis: {
          ...{ labelAngle: isCrowded && !isSideways ? -35 : 0, labelOverlap: false, ticks: isLined },
          ...{ labelPadding: tenth((hasKeys ? 1.3 : 0.5) * fontSize), ...fitting(names, fontSize, nameRoom) },
          ...(form === "points" && { grid: true, tickBand: "extent" }),
        },
      }
    : amountAxis(
        chart.x,
        rows.map(({ x }) => Number(x)),
        { length: panel.width, fontSize },
        false,
      );

  const legend = legendOf(chart, layout);
  const domain = series.map(({ name }) => name);
  const by = (range: unknown[]): object => ({ field: "series", type: "nominal", scale: { domain, range }, legend });
  const color = by(series.map(({ look }) => look!.colour));
  const shape = by(series.map(({ look }) => look!.shape));
  const strokeDash = by(series.map(({ look }) => look!.dash.map((length) => tenth((length * fontSize) / 7))));
  const value = { [up]: { field: "y", ...valueAxis } };
  const clip = chart.x.range || chart.y.range ? { clip: true } : {};
  const told = layout.isPage ? TOLD : { transform: [], mark: {}, encoding: {} };
  const stride = isLined ? strideOf(rows, form) : 1;

  const layers = [
    isLined && {
      mark: { type: "line", ...(form === "steps" && { interpolate: "step-after" }), ...clip },
      encoding: { ...value, color, strokeDash },
    },
    form === "bars" && {
      transform: told.transform,
      mark: { type: "bar", fillOpacity: 0.85, ...told.mark, ...clip },
      encoding: { [up]: { ...value[up], stack: null }, color: { ...color, legend: null }, ...told.encoding },
    },
    rows.some(({ low }) => low !== undefined) && {
      name: "intervals",
      transform: [
        { filter: "isValid(datum.low) && isValid(datum.high)" },
        ...(floor ? [{ calculate: `max(datum.low, ${floor})`, as: "low" }] : []),
      ],
      mark: { type: "errorbar", ...clip },
      encoding: {
        ...{ [up]: { ...value[up], field: "low" }, [`${up}2`]: { field: "high" } },
        color: form === "bars" ? { value: INK } : color,
      },
    },
    form !== "bars" && {
      transform: [...(stride > 1 ? thinning(stride, panels !== undefined) : []), ...told.transform],
      mark: { type: "point", ...told.mark, ...clip },
      encoding: { ...value, color, shape, ...told.encoding },
    },
    // In grey, a bar is known by the mark at its foot.
    hasKeys && {
      mark: {
        type: "point",
        ...(isSideways
          ? { x: -0.65 * fontSize }
          : { y: { expr: `${panels ? "child_" : ""}height + ${0.65 * fontSize}` } }),
      },
      encoding: { color, shape },
    },
    form === "bars" &&
      isSideways &&
      !chart.y.range && {
        transform: [{ calculate: "max(0, datum.y, isValid(datum.high) ? datum.high : 0)", as: "end" }],
        mark: { type: "text", align: "left", dx: 0.4 * fontSize },
        encoding: { x: { ...value.x, field: "end" }, text: { field: "y", type: "quantitative", format: ",.3~r" } },
      },
  ].filter((layer) => layer !== false);

  const view = {
    encoding: {
      [along]: { field: "x", ...place },
      ...(isGrouped && { [`${along}Offset`]: { field: "series", type: "nominal", scale: { domain } } }),
    },
    layer: layers.map((layer) =>
      "transform" in layer && layer.transform?.length === 0 ? { ...layer, transform: undefined } : layer,
    ),
  };
  const filters = [chart.y.log && "datum.y > 0", chart.x.log && !names && "datum.x > 0"].filter(Boolean);
  const heading = chart.heading && wrapped(chart.heading, fontSize, layout.width - (AXIS_ROOM + 1) * fontSize);
  return {
    $schema: "https://vega.github.io/schema/vega-lite/v6.json",
    description: chart.title,
    ...(heading && { title: heading }),
    data,
    ...(filters.length > 0 && { transform: [{ filter: filters.join(" && ") }] }),
    padding: Math.round(fontSize / 4),
    ...(panels
      ? {
          columns: grid.columns,
          spacing: 1.2 * fontSize,
          facet: {
            field: "panel",
            type: "nominal",
            sort: panels,
            title: null,
            header: headerOf(panels, panel.width, fontSize),
          },
          resolve: chart.sharesY
            ? { axis: { [along]: isSideways ? "shared" : "independent" } }
            : { scale: { [up]: "independent" }, axis: { x: "independent" } },
          spec: { width: Math.floor(panel.width), height: Math.floor(panel.height), ...view },
        }
      : {
          width: Math.round(layout.width),
          height: Math.round(layout.height ?? panel.height),
          autosize: { type: layout.height === undefined ? "fit-x" : "fit", contains: "padding" },
          ...view,
        }),
    config: configOf(fontSize),
  };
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

/** A heading of several settings gets a line for each, if one would be too wide. */
function headerOf(panels: readonly string[], width: number, fontSize: number): object {
  const isWide = 1.1 * widest(panels, fontSize) > width + 2 * fontSize;
  if (!isWide) return {};
  const lines = extentOf(panels.map((panel) => panel.split("; ").length))[1];
  return {
    labelExpr: "split(datum.label, '; ')",
    labelLimit: Math.round(width + 3 * fontSize),
    labelPadding: tenth(fontSize / 2 + (lines - 1) * 0),
  };
}
