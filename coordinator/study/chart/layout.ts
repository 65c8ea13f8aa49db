import { extentOf } from "./axes.js";
import type { Chart } from "./chart.js";
import { textWidth } from "./lettering.js";

/** What an axis takes beside its panel, in sizes of the font. */
export const AXIS_ROOM = 4.5;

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

export const tenth = (value: number): number => Math.round(10 * value) / 10;
export const widest = (names: readonly string[], fontSize: number): number =>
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
