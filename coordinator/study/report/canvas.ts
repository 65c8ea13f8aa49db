import { symbol, symbolCircle, symbolCross, symbolDiamond, symbolSquare, symbolTriangle } from "d3-shape";
import { type Attributes, type Content, element, type Markup } from "./markup.js";

export const INK = "#222222";
const FONT_PX = 13;
export const LINE_PX = 19;

/** Okabe and Ito's colours, which colour-blind readers can tell apart. Their yellow is too pale for a line. */
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
const DASHES = [undefined, "7 3", "2 3", "9 3 2 3"];
const SHAPES = [symbolCircle, symbolSquare, symbolTriangle, symbolDiamond, symbolCross];

export function colourOf(series: number): string {
  return COLOURS[series % COLOURS.length]!;
}

/** Series differ in dash and shape too, for print in grey. */
export function strokeOf(series: number): Attributes {
  return { fill: "none", stroke: colourOf(series), "stroke-width": 1.8, "stroke-dasharray": DASHES[series % 4] };
}

export function mark(series: number, x: number, y: number, title?: string, areaPx = 42): Markup {
  const d = symbol(SHAPES[series % SHAPES.length]!, areaPx)()!;
  const transform = `translate(${x.toFixed(1)} ${y.toFixed(1)})`;
  return element("path", { d, transform, fill: colourOf(series) }, title && element("title", {}, title));
}

/** An estimate on the wide side, as there is no font to measure here. */
export function widthPx(label: string): number {
  return 0.56 * FONT_PX * label.length;
}

/** Cut in the middle, as names that are alike often differ at their ends. */
export function shortened(label: string, most: number): string {
  const letters = [...label];
  const half = (most - 1) >> 1;
  return letters.length <= most ? label : `${letters.slice(0, half).join("")}…${letters.slice(-half).join("")}`;
}

export function text(x: number, y: number, label: string, anchor = "start", more: Attributes = {}): Markup {
  return element("text", { x, y: y + 0.35 * FONT_PX, "text-anchor": anchor, ...more }, label);
}

export function segment(x1: number, y1: number, x2: number, y2: number, style: Attributes, title?: string): Markup {
  return element("line", { x1, y1, x2, y2, ...style }, title && element("title", {}, title));
}

export interface LegendEntry {
  label: string;
  /** Draws its sample, 26 px wide, from this point. */
  sample(x: number, y: number): Content;
}

/** Entries in rows, below `top`. */
export function legend(entries: readonly LegendEntry[], top: number, width: number): { body: Content; bottom: number } {
  let [x, bottom] = [width, top];
  const body = entries.map((entry) => {
    const label = shortened(entry.label, 60);
    const needed = 32 + widthPx(label);
    if (x + needed > width - 8) [x, bottom] = [12, bottom + LINE_PX];
    const [start, y] = [x, bottom - LINE_PX / 2];
    x += needed + 14;
    return [entry.sample(start, y), text(start + 32, y, label)];
  });
  return { body, bottom };
}

/** A whole SVG document, which can also stand inside HTML. The title is not drawn: a paper has its own caption. */
export function svg(title: string, width: number, height: number, ...body: Content[]): string {
  const root = { xmlns: "http://www.w3.org/2000/svg", width, height, viewBox: `0 0 ${width} ${Math.ceil(height)}` };
  const font = { "font-family": "Helvetica, Arial, sans-serif", "font-size": FONT_PX, fill: INK };
  const paper = element("rect", { width, height: Math.ceil(height), fill: "#ffffff" });
  return `${element("svg", { ...root, height: Math.ceil(height), role: "img", "aria-label": title, ...font }, paper, body).text}\n`;
}
