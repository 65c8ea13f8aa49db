import type { Chart } from "../chart/chart.js";
import { draw } from "../chart/draw.js";
import { type Layout, panelGrid } from "../chart/layout.js";
import { specOf } from "../chart/spec.js";

/** A panel with less room than this, in sizes of the font, shows nothing. */
const LEAST_PANEL = 4;
const MOST_TRIES = 4;

/** Vega-Lite fits only a single plot to a size. Panels are drawn, measured, and given the room that is left. */
export async function fitted(chart: Chart, layout: Layout): Promise<Layout> {
  if (!chart.panels) return layout;
  const { columns, rows, panel } = panelGrid(chart, layout);
  const least = LEAST_PANEL * layout.fontSize;
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const drawn = await draw(specOf(chart, { ...layout, panel }, { values: chart.rows }));
    const [across, down] = [layout.width - drawn.width, (layout.height ?? drawn.height) - drawn.height];
    if (across >= 0 && across < columns && down >= 0 && down < rows) break;
    panel.width = Math.max(least, Math.floor(panel.width) + Math.floor(across / columns));
    panel.height = Math.max(least, Math.floor(panel.height) + Math.floor(down / rows));
  }
  return { ...layout, panel };
}
