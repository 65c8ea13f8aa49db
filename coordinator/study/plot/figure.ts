import { InputError, messageOf } from "../../../shared/base/errors.js";
import type { Chart } from "../chart/chart.js";
import { type Drawing, draw } from "../chart/draw.js";
import { type Spec, specOf } from "../chart/spec.js";
import { element, Markup } from "../report/markup.js";
import { WIDTH_PX } from "../report/plot-file.js";
import type { StyleChoices } from "./choices.js";
import { columnsOf, dataText } from "./data-file.js";
import { type FigureFiles, SPEC_ENDING } from "./files.js";
import { fitted } from "./fit.js";
import { pdfOf } from "./pdf.js";
import { layoutOf, POINTS_PER_MM, sizeOf, styled } from "./style.js";

type Note = (line: string) => void;

export interface DrawnFigure extends FigureFiles {
  widthMm: number;
  heightMm: number;
}

const inMm = (points: number): number => Math.round(points / POINTS_PER_MM);

/** The drawing's unit is a point, so that the figure has its size, and its letters theirs, wherever it is placed. */
async function pictures(
  name: string,
  title: string,
  { width, height, body }: Drawing,
  note: Note,
): Promise<DrawnFigure> {
  const root = {
    xmlns: "http://www.w3.org/2000/svg",
    width: `${width}pt`,
    height: `${height}pt`,
    viewBox: `0 0 ${width} ${height}`,
  };
  const svg = `${element("svg", { ...root, role: "img", "aria-label": title }, new Markup(body)).text}\n`;
  const contents = new Map<string, string | Buffer>([
    [".pdf", await pdfOf(svg, title, width, height, note)],
    [".svg", svg],
  ]);
  return { name, contents, widthMm: inMm(width), heightMm: inMm(height) };
}

/** Short lists and mappings stay on one line, where they are easier to edit. */
function specText(value: unknown, indent = ""): string {
  const flat = JSON.stringify(value, null, 1)
    .replace(/(?<=\[)\n\s*|\n\s*(?=\])/g, "")
    .replace(/\n\s*/g, " ");
  if (typeof value !== "object" || value === null || flat.length + indent.length <= 100) return flat;
  const items = Object.entries(value).filter(([, item]) => item !== undefined);
  const lines = items.map(
    ([key, item]) =>
      `${indent}  ${Array.isArray(value) ? "" : `${JSON.stringify(key)}: `}${specText(item, `${indent}  `)}`,
  );
  return `${Array.isArray(value) ? "[" : "{"}\n${lines.join(",\n")}\n${indent}${Array.isArray(value) ? "]" : "}"}`;
}

/** A chart as a PDF and an SVG, with its data and its specification. */
export async function chartFigure(name: string, given: Chart, choices: StyleChoices, note: Note): Promise<DrawnFigure> {
  const chart = styled(given, choices, note);
  const layout = await fitted(chart, layoutOf(chart, choices));
  const spec = specOf(chart, layout, { url: `${name}.csv`, format: { type: "csv", parse: columnsOf(chart) } });
  const drawing = await draw({ ...spec, data: { values: chart.rows } });
  const figure = await pictures(name, chart.title, drawing, note);
  if (drawing.width > layout.width + 2 || drawing.height > (layout.height ?? Infinity) + 2 || drawing.isCramped) {
    note(
      `${name} does not fit its size. Choose a larger --size, a smaller --font-size, other --columns, or fewer values with --where.`,
    );
  }
  figure.contents.set(".csv", dataText(chart)).set(SPEC_ENDING, `${specText(spec)}\n`);
  return figure;
}

/** A specification that has been read from `path`, as a PDF and an SVG. */
export async function specFigure(name: string, path: string, spec: Spec, note: Note): Promise<DrawnFigure> {
  const drawing = await draw(spec, (warning) => note(`${path}: ${warning}`)).catch((error) => {
    throw new InputError(
      `${path}: Vega-Lite cannot draw this: ${messageOf(error).replace(/\.$/, "")}. Check what was last changed.`,
    );
  });
  return pictures(name, typeof spec.description === "string" ? spec.description : name, drawing, note);
}

/** A report's map, or another of its plots that carries no chart, scaled to a width. */
export async function scaledFigure(
  name: string,
  svg: string,
  { size }: StyleChoices,
  note: Note,
): Promise<DrawnFigure> {
  const [root, across, down] = /^<svg [^>]*viewBox="0 0 (\d+) (\d+)"[^>]*>/.exec(svg)!;
  const { width, height = Infinity } = sizeOf(size ?? (Number(across) > WIDTH_PX ? "page" : "column"));
  const scale = Math.min(width / Number(across), height / Number(down));
  const inside = svg.slice(root.length, svg.lastIndexOf("</svg>"));
  const body = `<g transform="scale(${scale.toFixed(4)})" ${/font-family=.*(?=>)/.exec(root)}>${inside}</g>`;
  return pictures(
    name,
    name,
    { width: Math.round(scale * Number(across)), height: Math.round(scale * Number(down)), body },
    note,
  );
}
