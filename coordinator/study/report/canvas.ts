import { FONT, INK, textWidth } from "../chart/lettering.js";
import { type Attributes, type Content, element, type Markup } from "./markup.js";

export const FONT_PX = 13;
export const LINE_PX = 19;

export function widthPx(label: string): number {
  return textWidth(label, FONT_PX);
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
  const font = { "font-family": FONT, "font-size": FONT_PX, fill: INK };
  const paper = element("rect", { width, height: Math.ceil(height), fill: "#ffffff" });
  return `${element("svg", { ...root, height: Math.ceil(height), role: "img", "aria-label": title, ...font }, paper, body).text}\n`;
}
