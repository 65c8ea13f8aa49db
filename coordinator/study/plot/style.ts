import { InputError } from "../../../shared/base/errors.js";
import { AMOUNT, plural } from "../../../shared/base/units.js";
import { show } from "../../../shared/scenario/fields.js";
import { type Chart, type ChartAxis, drawableRows } from "../chart/chart.js";
import type { Layout } from "../chart/layout.js";
import { withLooks } from "../chart/looks.js";
import { namedDimension } from "../report/dimensions.js";
import { checkAmong, type StyleChoices } from "./choices.js";
import { relabelled } from "./names.js";

export const POINTS_PER_MM = 72 / 25.4;
const POINTS: Record<string, number> = { mm: POINTS_PER_MM, cm: 10 * POINTS_PER_MM, in: 72, pt: 1 };
/** Both fit the two-column pages of ACM and of IEEE. */
const NAMED_SIZES = new Map(Object.entries({ column: "84mm", page: "177mm" }));
const LENGTH = String.raw`(${AMOUNT})\s*(mm|cm|in|pt)`;
const SIZE = new RegExp(String.raw`^${LENGTH}?(?:\s*[x×]\s*${LENGTH})?$`);

/** In points. */
export function sizeOf(size: string): { width: number; height?: number } {
  const text = String(size).trim().toLowerCase();
  const [, width, unit, height, heightUnit] = SIZE.exec(NAMED_SIZES.get(text) ?? text) ?? [];
  if (!(unit ?? heightUnit))
    throw new InputError(
      `--size: expected column, page, a width such as 120mm, or 120x60mm, found ${show(size)}. The units are mm, cm, in and pt.`,
    );
  const across = Number(width) * POINTS[(unit ?? heightUnit)!]!;
  const down = height === undefined ? undefined : Number(height) * POINTS[heightUnit!]!;
  if ([across, down ?? across].some((length) => length < 20 * POINTS_PER_MM || length > 2000 * POINTS_PER_MM))
    throw new InputError(`--size: a side must be from 20 mm to 2,000 mm, found ${show(size)}.`);
  return { width: Math.round(across), ...(down && { height: Math.round(down) }) };
}

export function layoutOf({ panels }: Chart, { size, fontSize = 8, columns }: StyleChoices): Layout {
  if (!(fontSize >= 3 && fontSize <= 72))
    throw new InputError(`--font-size: expected points from 3 to 72, found ${show(fontSize)}.`);
  if (columns !== undefined && !(Number.isInteger(columns) && columns >= 1))
    throw new InputError(`--columns: expected a whole number from 1, found ${show(columns)}.`);
  return { ...sizeOf(size ?? (panels && panels.length > 1 ? "page" : "column")), fontSize, columns };
}

/** A report's chart, with the user's words for its series and names. */
export function renamed(chart: Chart, labels: StyleChoices["labels"]): Chart {
  const lists = [chart.series.map(({ name }) => name), chart.names ?? []];
  const after = relabelled([namedDimension("series", "", lists[0]!), namedDimension("x", "", lists[1]!)], labels).map(
    ({ values }, which) => new Map(values.map(({ name }, place) => [lists[which]![place]!, name])),
  );
  return {
    ...chart,
    series: chart.series.map((series) => ({ ...series, name: after[0]!.get(series.name)! })),
    names: chart.names?.map((name) => after[1]!.get(name)!),
    rows: chart.rows.map((row) => ({
      ...row,
      series: after[0]!.get(row.series)!,
      x: after[1]!.get(row.x as string) ?? row.x,
    })),
  };
}

function styledAxis(axis: ChartAxis, name: "x" | "y", choices: StyleChoices): ChartAxis {
  const log = choices.log === undefined ? axis.log : choices.log !== "none" && choices.log.includes(name);
  const range = choices[`${name}Range`];
  if (range && !(range.length === 2 && range.every(Number.isFinite) && range[0] < range[1]))
    throw new InputError(`--${name}-range: expected two numbers, the lower first, such as 0:100.`);
  if (range && log && range[0] <= 0)
    throw new InputError(
      `--${name}-range: a logarithmic axis cannot reach ${range[0]}. Start above 0, or add --log none.`,
    );
  // The swept values make poor ticks on another kind of scale than the one that they were spaced for.
  const ticks = Boolean(log) === Boolean(axis.log) && !range ? axis.ticks : undefined;
  return { ...axis, label: choices[`${name}Label`] ?? axis.label, log, ticks, range: range && [range[0], range[1]] };
}

/** The chart as the user wants it to look. Whatever that hides is noted. */
export function styled(given: Chart, choices: StyleChoices, note: (line: string) => void): Chart {
  checkAmong("--form", choices.form, ["lines", "bars", "points"]);
  checkAmong("--log", choices.log, ["x", "y", "xy", "none"]);
  const [x, y] = [styledAxis(given.x, "x", choices), styledAxis(given.y, "y", choices)];
  if (given.names && (x.log || x.range))
    throw new InputError(
      `${x.log ? "--log" : "--x-range"}: the x axis has names, not numbers. The metric's axis is called y, even where the bars are horizontal.`,
    );
  if (choices.form === "bars" && (y.log || !given.names))
    throw new InputError(
      y.log
        ? "--form: a bar starts at 0, which a logarithmic axis lacks. Choose points."
        : "--form: bars need names on the x axis, and this plot has numbers. Choose lines or points.",
    );
  const form = choices.form ?? (y.log && given.form === "bars" ? "points" : given.form);
  // Bars are read by their lengths, which separate axes would belie.
  const sharesY = choices.shareY ?? form === "bars";
  const chart = withLooks([{ ...given, form, x, y, heading: choices.title ?? given.heading, sharesY }])[0]!;

  const rows = drawableRows(chart);
  if (rows.length === 0)
    throw new InputError("--log: a logarithmic axis shows only values above 0, and there are none. Choose --log none.");
  if (rows.length < chart.rows.length)
    note(
      `The figure leaves out ${plural(chart.rows.length - rows.length, "point")} at or below 0, which a logarithmic axis cannot show.`,
    );
  const isBeyond = (value: number, { range }: ChartAxis): boolean =>
    range !== undefined && (value < range[0] || value > range[1]);
  const beyond = rows.filter((row) => isBeyond(Number(row.x), x) || isBeyond(row.y, y)).length;
  if (beyond > 0) note(`The range of the axes cuts off ${plural(beyond, "point")}.`);
  return chart;
}
