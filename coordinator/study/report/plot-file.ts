import { type Chart, chartSchema } from "../chart/chart.js";
import { specOf } from "../chart/spec.js";
import { FONT_PX, svg } from "./canvas.js";
import { element, Markup } from "./markup.js";

export const WIDTH_PX = 520;
const CHART = /<metadata class="cachefed-chart">([^<]*)<\/metadata>/;

/** A report's plot as an SVG document. It carries its chart, from which `plot` draws it again for a paper. */
export async function plotSvg(chart: Chart): Promise<string> {
  const { draw } = await import("../chart/draw.js");
  const { width, height, body } = await draw(
    specOf(chart, { width: WIDTH_PX, fontSize: FONT_PX, isPage: true }, { values: chart.rows }),
  );
  // With JSON's own escapes it needs none of XML's. Twelve digits are the same on every version of Node.
  const json = JSON.stringify(chart, (_, value) => (typeof value === "number" ? Number(value.toPrecision(12)) : value));
  const safe = json.replace(
    /[<>&\p{Cc}\uFFFE\uFFFF]/gu,
    (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  return svg(
    chart.title,
    width,
    height,
    new Markup(body),
    element("metadata", { class: "cachefed-chart" }, new Markup(safe)),
  );
}

/** The chart that a report's plot carries, if it has a sound one. */
export function chartIn(document: string): Chart | undefined {
  try {
    return chartSchema.safeParse(JSON.parse(CHART.exec(document)?.[1] ?? "")).data;
  } catch {
    return undefined;
  }
}
