import * as vega from "vega";
import { expressionInterpreter } from "vega-interpreter";
import { compile, type TopLevelSpec } from "vega-lite";
import { textWidth } from "./lettering.js";
import type { Spec } from "./spec.js";

/** The elements of an SVG document, without its root. */
export interface Drawing {
  width: number;
  height: number;
  body: string;
  /** Whether the axes and the legend have left the plot itself next to no room. */
  isCramped?: boolean;
}

const LEAST_ROOM = 15;

interface SceneItem {
  role?: string;
  items?: SceneItem[];
  fontSize?: number;
  fontWeight?: string | number;
  limit?: number;
  size?: number;
  shape?: string;
  fill?: string;
  stroke?: string;
  strokeDash?: number[];
}

/** Without a canvas, Vega takes every letter for a wide one, and its margins and legends come out far too large. */
(vega as unknown as { textMetrics: { width(item: SceneItem, text: unknown): number } }).textMetrics.width = (
  { fontSize = 11, fontWeight, limit },
  text,
) => {
  const width = textWidth(String(text ?? "").trim(), fontSize) * (fontWeight === "bold" ? 1.07 : 1);
  return limit && limit > 0 ? Math.min(width, limit) : width;
};

/** Vega-Lite dashes the outline of a legend's mark. A reader expects the mark on a piece of its line. */
function showLinesInLegends(scene: SceneItem): void {
  if (scene.role !== "legend-symbol") {
    for (const item of scene.items ?? []) showLinesInLegends(item);
    return;
  }
  scene.items = scene.items!.flatMap((symbol) => {
    if (!symbol.strokeDash || symbol.shape === "stroke") return symbol;
    const colour = [symbol.fill, symbol.stroke].find((paint) => paint && paint !== "transparent");
    const like = (changes: SceneItem): SceneItem => Object.assign(Object.create(symbol), changes);
    return [
      like({ shape: "stroke", size: 23 * symbol.size!, stroke: colour, fill: undefined }),
      like({ fill: colour, stroke: undefined, strokeDash: undefined }),
    ];
  });
}

/** Vega writes into its data, and fails on a series called `constructor`. A space after such a name is not drawn. */
function copyOf(spec: Spec): TopLevelSpec {
  return JSON.parse(JSON.stringify(spec), (_, value) =>
    typeof value === "string" && value in {} ? `${value} ` : value,
  );
}

/**
 * Draws a specification whose data are all inside it. It reads no file and no URL, and its expressions are interpreted,
 * never run as code. Vega goes on after an error with a part of the figure, so the first error is thrown at the end.
 */
export async function draw(spec: Spec, onWarning?: (warning: string) => void): Promise<Drawing> {
  const errors: unknown[] = [];
  const logger = vega.logger(vega.Warn, undefined, (_method, level, parts) => {
    if (level === "ERROR") errors.push(parts[0]);
    else onWarning?.([...parts].join(" "));
  });
  const refuse = async (address: string): Promise<never> => {
    errors.push(new Error(`it asks for ${address}, and a figure loads nothing but its data`));
    throw errors.at(-1);
  };
  const loader = { load: refuse, sanitize: refuse, http: refuse, file: refuse };
  const runtime = vega.parse(compile(copyOf(spec), { logger }).spec, undefined, { ast: true });
  const view = new vega.View(runtime, { renderer: "none", expr: expressionInterpreter, loader, logger });
  try {
    await view.runAsync();
    showLinesInLegends((view.scenegraph() as unknown as { root: SceneItem }).root);
    (vega as unknown as { resetSVGDefIds(): void }).resetSVGDefIds();
    const svg = await view.toSVG();
    if (errors.length > 0) throw errors[0];
    const [root, width, height] = /^<svg [^>]*viewBox="0 0 (\S+) (\S+)">/.exec(svg)!;
    return {
      width: Math.ceil(Number(width)),
      height: Math.ceil(Number(height)),
      isCramped: "autosize" in spec && Math.min(view.width(), view.height()) < LEAST_ROOM,
      body: tidy(svg.slice(root.length, -"</svg>".length)),
    };
  } finally {
    view.finalize();
  }
}

function tidy(body: string): string {
  return (
    body
      // XML has no way to write these characters at all.
      .replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, "\uFFFD")
      .replace(
        /<path class="(back|fore)ground" aria-hidden="true" d="[^"]*"( pointer-events="none")?( display="none")?\/>/g,
        "",
      )
      .replace(/<path aria-label="([^"]*)"([^>]*)\/>/g, "<path$2><title>$1</title></path>")
      // The last digits of a logarithm differ between versions of Node, and the reports' bytes must not.
      .replace(/ (?:d|transform)="[^"<>]*"(?=[^<>]*>)/g, (numbers) =>
        numbers.replace(/-?\d+\.\d{3,}(e-\d+)?/g, (number) => String(Number(Number(number).toFixed(2)))),
      )
  );
}
