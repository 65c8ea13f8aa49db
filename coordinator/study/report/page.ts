import type { Chart } from "../chart/chart.js";
import { withLooks } from "../chart/looks.js";
import { plotFile, REPORT_FILE } from "./files.js";
import { type Content, element, Markup } from "./markup.js";
import { plotSvg } from "./plot-file.js";

/** A chart is drawn when its report is written. A map is drawn already. */
export type Figure = {
  /** Its file's name, without folder or extension. */
  name: string;
  caption: string;
  isWide?: boolean;
} & ({ chart: Chart } | { svg: string });

export interface Section {
  heading: string;
  remarks?: readonly string[];
  /** With its headings first. The first `textColumns` are flush left. */
  table?: { rows: readonly (readonly string[])[]; textColumns: number };
  figures?: readonly Figure[];
}

export interface Report {
  /** The scenario's name. */
  name: string;
  /** What was run. */
  facts: string;
  answer: string;
  details: readonly string[];
  warnings: readonly string[];
  sections: readonly Section[];
}

const STYLE = `
body { margin: 0 auto; max-width: 1080px; padding: 28px 20px 60px; color: #222; background: #fff;
  font: 16px/1.5 Helvetica, Arial, sans-serif; overflow-wrap: anywhere }
h1 { margin: 6px 0 10px; font-size: 28px; line-height: 1.25 }
h2 { margin: 36px 0 8px; padding-top: 12px; border-top: 1px solid #ddd; font-size: 19px }
p { margin: 6px 0 }
.aside, figcaption { color: #555; font-size: 14px }
.warning { padding: 4px 12px; border-left: 4px solid #e69f00; background: #fdf6e6; font-size: 14px }
.table { overflow-x: auto }
table { width: 100%; border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums }
th, td { padding: 4px 8px; text-align: right; white-space: nowrap }
th { border-bottom: 1px solid #222 }
tr:nth-child(even) { background: #f4f6f8 }
.text { text-align: left }
.figures { display: grid; gap: 20px 28px; grid-template-columns: repeat(auto-fill, minmax(min(100%, 420px), 1fr)) }
figure { margin: 0; break-inside: avoid }
figcaption { margin: 6px 0 2px }
.wide { grid-column: 1 / -1 }
svg { display: block; width: 100%; height: auto }
@media print {
  body { padding: 0 }
  h2 { break-after: avoid }
  .table { overflow-x: visible }
  .figures { grid-template-columns: 1fr 1fr }
  table { font-size: 10px }
  th:last-child { overflow-wrap: normal }
  th, td { padding: 3px 4px; white-space: normal }
}`;

/** Should a name ever get past the escaping, the browser would still run nothing and fetch nothing. */
const HEAD = `<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>${STYLE}</style>`;

function sectionOf({ heading, remarks = [], table, figures = [] }: Section, svgs: Map<Figure, string>): Content {
  const rows = table?.rows.map((cells, row) =>
    element(
      "tr",
      {},
      cells.map((cell, column) =>
        element(row === 0 ? "th" : "td", { class: column < table.textColumns ? "text" : undefined }, cell),
      ),
    ),
  );
  const drawn = figures.map((figure) =>
    element(
      "figure",
      { class: figure.isWide ? "wide" : undefined },
      element("figcaption", {}, figure.caption),
      new Markup(svgs.get(figure)!),
    ),
  );
  return [
    element("h2", {}, heading),
    remarks.map((remark) => element("p", { class: "aside" }, remark)),
    rows && element("div", { class: "table" }, element("table", {}, rows)),
    drawn.length > 0 && element("div", { class: "figures" }, drawn),
  ];
}

async function drawAll(figures: readonly Figure[]): Promise<Map<Figure, string>> {
  const charts = withLooks(figures.flatMap((figure) => ("chart" in figure ? figure.chart : [])));
  const svgs = new Map<Figure, string>();
  for (const figure of figures) svgs.set(figure, "svg" in figure ? figure.svg : await plotSvg(charts.shift()!));
  return svgs;
}

/** The page, with its plots inside it, and each plot again as a file of its own. */
export async function renderReport({
  name,
  facts,
  answer,
  details,
  warnings,
  sections,
}: Report): Promise<Map<string, string>> {
  const svgs = await drawAll(sections.flatMap(({ figures = [] }) => figures));
  const head = element("head", {}, new Markup(HEAD), element("title", {}, `${name} – Cachefed`));
  const body = element(
    "body",
    {},
    element("p", { class: "aside" }, element("b", {}, name), ` · ${facts}`),
    element("h1", {}, answer),
    details.map((detail) => element("p", {}, detail)),
    warnings.map((warning) => element("p", { class: "warning" }, warning)),
    sections.map((section) => sectionOf(section, svgs)),
  );
  return new Map([
    ...[...svgs].map(([{ name }, svg]): [string, string] => [plotFile(name), svg]),
    [REPORT_FILE, `<!doctype html>\n${element("html", { lang: "en" }, head, body).text}\n`],
  ]);
}
