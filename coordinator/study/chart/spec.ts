import { amountAxis, extentOf, fitting } from "./axes.js";
import { type Chart, drawableRows, endsOf } from "./chart.js";
import { configOf } from "./config.js";
import { bySeries, layersOf } from "./layers.js";
import { AXIS_ROOM, type Layout, panelGrid, tenth, widest } from "./layout.js";
import { wrapped } from "./lettering.js";

/** A Vega-Lite specification. */
export type Spec = Record<string, unknown>;

/** Whether each series is a place along x, so that it needs neither a legend nor room beside the others. */
const isNamedByX = ({ rows, names }: Chart): boolean =>
  names !== undefined && rows.every((row) => row.series === row.x);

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
  const nameRoom = (grid.columns > 1 ? 0.25 : 0.42) * layout.width;
  const nameWidth = isSideways ? Math.min(nameRoom, widest(names, fontSize)) : 0;
  const left = Math.max(AXIS_ROOM * fontSize, nameWidth + 2.5 * fontSize) + fontSize / 2;
  if (isSideways && layout.height === undefined) {
    const bars = names.length * (isGrouped ? series.length : 1);
    panel.height = (bars * (bars > 8 ? 1.2 : 1.7) + names.length * 0.7) * fontSize;
  }
  const valueLength = isSideways ? grid.panel.width - nameWidth / grid.columns : panel.height;

  // On a logarithmic axis, an interval that reaches below 0 runs to the bottom.
  const values = rows.flatMap(endsOf).filter((value) => !chart.y.log || value > 0);
  const floor = chart.y.log && values.length < 3 * rows.length ? Number((extentOf(values)[0] / 2).toPrecision(2)) : 0;
  const valueAxis = amountAxis(
    form === "bars" ? { ...chart.y, reach: [0, ...(chart.y.reach ?? [])] } : chart.y,
    floor ? [...values, floor] : values,
    { length: valueLength + 2 * fontSize, fontSize },
    !isSideways,
    form === "points",
  );
  const hasKeys = form === "bars" && isGrouped;
  const place = names
    ? {
        type: "nominal",
        title: chart.x.label ? wrapped(chart.x.label, fontSize, isSideways ? panel.height : panel.width) : null,
        scale: { domain: names, ...(!isLined && { type: "band", paddingInner: 0.25, paddingOuter: 0.15 }) },
        axis: {
          ...{
            labelAngle: isCrowded && !isSideways ? -35 : 0,
            labelOverlap: false,
            ticks: isLined,
            domain: !(isSideways && panels),
          },
          ...{ labelPadding: tenth((hasKeys ? 1.3 : 0.5) * fontSize), ...fitting(names, fontSize, nameRoom) },
          ...(form === "points" && { grid: true, ...(isGrouped && { tickBand: "extent" }) }),
        },
      }
    : amountAxis(
        chart.x,
        rows.map(({ x }) => Number(x)),
        { length: panel.width, fontSize },
        false,
      );

  const hasLegend = series.length > 1 && !isNamedByX(chart);
  const view = {
    encoding: {
      [along]: { field: "x", ...place },
      [up]: { field: "y", ...valueAxis },
      color: bySeries(chart, hasLegend, ({ colour }) => colour),
      ...(isGrouped && {
        [`${along}Offset`]: { field: "series", scale: { domain: series.map(({ name }) => name), paddingInner: 0.12 } },
      }),
    },
    layer: layersOf(chart, layout, { up, isGrouped, hasLegend, floor }),
  };
  const filters =
    rows.length < chart.rows.length
      ? (["x", "y"] as const).flatMap((axis) => (chart[axis].log ? `datum.${axis} > 0` : []))
      : [];
  const heading = chart.heading && wrapped(chart.heading, fontSize, layout.width - left);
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
          spacing: tenth(1.2 * fontSize),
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
    config: configOf(chart, layout, left),
  };
}

/** A heading that would be too wide gets a line for each setting, or two. Bold letters are a tenth wider. */
function headerOf(panels: readonly string[], width: number, fontSize: number): object | undefined {
  const fit = (lines: readonly string[]): boolean => 1.1 * widest(lines, fontSize) <= width + 2 * fontSize;
  if (fit(panels)) return undefined;
  const parting = fit(panels.flatMap((panel) => panel.split("; "))) ? "'; '" : "regexp('; |(?<=:) ')";
  return { labelExpr: `split(datum.label, ${parting})` };
}
