import { existsSync, statSync } from "node:fs";
import { basename, dirname, extname, join, resolve } from "node:path";
import { readText } from "../coordinator/input/text/text.js";
import { isOwnFile } from "../coordinator/results/output/own-files.js";
import {
  flagOf,
  STYLE_CHOICES,
  type StyleChoices,
  SWEEP_CHOICES,
  type SweepChoices,
} from "../coordinator/study/plot/choices.js";
import type { DrawnFigure } from "../coordinator/study/plot/figure.js";
import { writeFigures } from "../coordinator/study/plot/files.js";
import { InputError } from "../shared/base/errors.js";
import { show } from "../shared/scenario/fields.js";

const FIGURES_FOLDER = "figures";

export interface PlotOptions extends SweepChoices, StyleChoices {
  /** By default `figures` in the sweep's or the report's folder, and for a specification its own folder. */
  out?: string | undefined;
  /** Of the files, without an ending. */
  name?: string | undefined;
  onWarning?: ((warning: string) => void) | undefined;
}

export interface PlottedFigure {
  name: string;
  /** The paths that were written. */
  files: string[];
  widthMm: number;
  heightMm: number;
}

type Note = (line: string) => void;
type Drawn = { figures: DrawnFigure[]; folder: string };

/** Loaded on first use, as it brings Vega and the PDF writer with it. */
const drawing = () => import("../coordinator/study/plot/figure.js");

function refuse(options: PlotOptions, choices: readonly string[], reason: string): void {
  const given = choices.find((choice) => (options as Record<string, unknown>)[choice] !== undefined);
  if (given) throw new InputError(`${flagOf(given)} ${reason}`);
}

async function fromSweep(folder: string, options: PlotOptions, note: Note): Promise<Drawn> {
  const { openSweep } = await import("../coordinator/study/plot/sweep-folder.js");
  const { sweepFigures } = await import("../coordinator/study/plot/sweep-figures.js");
  const charts = sweepFigures(openSweep(folder), options, note);
  if (charts.length > 1)
    refuse(
      options,
      ["name", "yLabel", "yRange"],
      "is for one figure, and each metric makes one. Plot them one by one.",
    );
  const { chartFigure } = await drawing();
  const figures: DrawnFigure[] = [];
  for (const { name, chart } of charts) figures.push(await chartFigure(options.name ?? name, chart, options, note));
  return { figures, folder: join(folder, FIGURES_FOLDER) };
}

async function fromSpec(path: string, options: PlotOptions, note: Note): Promise<Drawn> {
  refuse(
    options,
    [...SWEEP_CHOICES, ...STYLE_CHOICES],
    `does not change a specification. Edit ${path}, or plot the sweep's folder.`,
  );
  const { readSpec } = await import("../coordinator/study/plot/spec-file.js");
  const name = options.name ?? basename(path).replace(/(\.vl)?\.json$/i, "");
  const spec = await readSpec(path, note);
  return { figures: [await (await drawing()).specFigure(name, path, spec, note)], folder: dirname(path) };
}

async function fromReport(path: string, options: PlotOptions, note: Note): Promise<Drawn> {
  const svg = readText(path);
  if (!isOwnFile(path) || !svg.includes("</svg>"))
    throw new InputError(
      `${path} is not a plot of a report. Name one in plots/, a figure's .vl.json file, or a sweep's folder.`,
    );
  refuse(options, SWEEP_CHOICES, "chooses among a sweep's results. Name the sweep's folder in place of a plot.");
  const { chartIn } = await import("../coordinator/study/report/plot-file.js");
  const { renamed } = await import("../coordinator/study/plot/style.js");
  const [chart, name] = [chartIn(svg), options.name ?? basename(path, ".svg")];
  const folder = join(dirname(path), basename(dirname(resolve(path))) === "plots" ? ".." : ".", FIGURES_FOLDER);
  const { chartFigure, scaledFigure } = await drawing();
  if (chart) return { figures: [await chartFigure(name, renamed(chart, options.labels), options, note)], folder };
  const reason = "is a map, or from an earlier release, so it holds no data to redraw and can only be scaled.";
  refuse(
    options,
    STYLE_CHOICES.filter((choice) => choice !== "size"),
    `cannot be used: ${path} ${reason}`,
  );
  note(`${path} ${reason}`);
  return { figures: [await scaledFigure(name, svg, options, note)], folder };
}

function checkExists(source: string): void {
  if (!existsSync(source))
    throw new InputError(`${source}: there is no such folder or file. Name a folder that was given to sweep as --out.`);
}

/**
 * Draws figures for a paper, as PDF and SVG, with the data and the Vega-Lite specification of each. `source` is a sweep's
 * folder, a plot of any report, or a specification. Rejects with an `InputError` rather than replace an edited file.
 */
export async function plot(source: string, options: PlotOptions = {}): Promise<PlottedFigure[]> {
  checkExists(source);
  if (
    options.name !== undefined &&
    !/^(?!.*\.(svg|pdf)$)[^.\\/:*?"<>|\p{Cc}][^\\/:*?"<>|\p{Cc}]{0,149}$/iu.test(options.name)
  )
    throw new InputError(
      `--name: expected a file's name without folder or ending, found ${show(options.name)}. The folder is --out.`,
    );
  const isFolder = statSync(source).isDirectory();
  const from = isFolder ? fromSweep : { ".json": fromSpec, ".svg": fromReport }[extname(source).toLowerCase()];
  if (!from)
    throw new InputError(
      `${source} cannot be plotted. Name a sweep's folder, a report's .svg file, or a figure's .vl.json file.`,
    );
  const notes = new Set<string>();
  const { figures, folder } = await from(source, options, (line) => notes.add(line));
  const out = options.out ?? folder;
  writeFigures(out, figures);
  for (const line of notes) options.onWarning?.(line);
  return figures.map(({ contents, ...figure }) => ({
    ...figure,
    files: [...contents.keys()].map((ending) => join(out, figure.name + ending)),
  }));
}

/** A sweep's keys with their values, and its metrics with their labels. */
export async function plotChoices(
  folder: string,
): Promise<{ keys: Record<string, string[]>; metrics: Record<string, string> }> {
  checkExists(folder);
  if (!statSync(folder).isDirectory()) throw new InputError(`--list is for a sweep's folder, and ${folder} is a file.`);
  const { openSweep } = await import("../coordinator/study/plot/sweep-folder.js");
  return (await import("../coordinator/study/plot/sweep-figures.js")).offerOf(openSweep(folder));
}
