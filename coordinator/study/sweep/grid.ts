import { isDeepStrictEqual } from "node:util";
import { stringify } from "yaml";
import { formatPath, InputError, type KeyPath, messageOf } from "../../../shared/base/errors.js";
import { formatCount } from "../../../shared/base/units.js";
import { scenarioSchema } from "../../../shared/scenario/schema.js";
import type { ScenarioDocument } from "../../input/scenario/document.js";
import { parsePath } from "../../input/scenario/overrides.js";

const MAX_RUNS = 1_000_000;

/** The keys that describe a whole sweep, and so cannot differ between its runs. */
const UNSWEPT: Record<string, string> = {
  seed: "a sweep chooses the seeds. Ask for several with replications.",
  replications: "is the same for the whole sweep, so it cannot be swept.",
  sweep: "a sweep cannot sweep itself.",
  baseline: "is the same for the whole sweep, so it cannot be swept.",
};

export interface Axis {
  /** As in `--set`. */
  path: string;
  values: unknown[];
}

/** All that says which runs a sweep has. Its points are numbered with the last axis changing fastest. */
export interface Grid {
  name: string;
  axes: Axis[];
  replications: number;
  /** Of the first replication. */
  seed: number;
  /** The scenario's `baseline`, which tells a report what to compare with. */
  baseline: Record<string, unknown>;
}

export interface GridRun {
  point: number;
  /** From 1. */
  replication: number;
  seed: number;
}

/** Reads the sweep's own keys. The rest may be incomplete until a point is put in. A `fixed` path is not swept. */
export function readGrid(document: ScenarioDocument, fixed: readonly string[]): Grid {
  const schema = scenarioSchema({ placement: [], replacement: [], scheme: [], strategy: [] })
    .pick({ name: true, seed: true, baseline: true, sweep: true, replications: true })
    .strip();
  const { name = document.defaultName, seed, baseline = {}, sweep = {}, replications = 1 } = document.parse(schema);
  const fixedPaths = fixed.map(normalPath);
  const axes: Axis[] = [];
  for (const [path, values] of Object.entries(sweep)) {
    checkAxis(document, { path, values }, axes);
    if (!fixedPaths.includes(normalPath(path))) axes.push({ path, values });
  }
  const grid = { name, axes, replications, seed, baseline };
  const runs = pointCount(grid) * replications;
  if (runs > MAX_RUNS) {
    const problem = `makes ${formatCount(runs)} runs, and a sweep may have ${formatCount(MAX_RUNS)}. Split it.`;
    throw new InputError(document.describe(["sweep"], problem));
  }
  return grid;
}

function checkAxis(document: ScenarioDocument, { path, values }: Axis, earlier: readonly Axis[]): void {
  const refuse = (problem: string, ...below: KeyPath): never => {
    throw new InputError(document.describe(["sweep", path, ...below], problem));
  };
  let keys: KeyPath = [];
  try {
    keys = parsePath(path);
  } catch (error) {
    refuse(messageOf(error));
  }
  if (Object.hasOwn(UNSWEPT, keys[0]!)) refuse(UNSWEPT[keys[0]!]!);
  if (earlier.some((axis) => normalPath(axis.path) === normalPath(path))) refuse("is swept twice. Remove one.");
  const labels = new Set<string>();
  for (const [place, value] of values.entries()) {
    if (labels.has(labelOf(value))) refuse("this value is listed twice. Remove one.", place);
    labels.add(labelOf(value));
  }
}

const normalPath = (path: string): string => formatPath(parsePath(path));

/** Whether `path` is `above`, or a key below it. */
export function liesWithin(path: string, above: string): boolean {
  const keys = parsePath(above);
  return isDeepStrictEqual(parsePath(path).slice(0, keys.length), keys);
}

export function pointCount({ axes }: Pick<Grid, "axes">): number {
  return axes.reduce((count, { values }) => count * values.length, 1);
}

/** The place of a point's value on each axis. */
export function placesOf({ axes }: Pick<Grid, "axes">, point: number): number[] {
  return axes.map(({ values }, axis) => Math.floor(point / pointCount({ axes: axes.slice(axis + 1) })) % values.length);
}

export function pointAt({ axes }: Grid, places: readonly number[]): number {
  return axes.reduce((point, { values }, axis) => point * values.length + places[axis]!, 0);
}

/** A point's values, by their paths. */
export function valuesOf(grid: Grid, point: number): Record<string, unknown> {
  const places = placesOf(grid, point);
  return Object.fromEntries(grid.axes.map(({ path, values }, axis) => [path, values[places[axis]!]]));
}

/** A point's values with the user's own, ordered so that a whole mapping never wipes out a key set below it. */
export function overridesOf(grid: Grid, point: number, own: Record<string, unknown>): Record<string, unknown> {
  const swept = Object.entries(valuesOf(grid, point)).sort(([a], [b]) => parsePath(a).length - parsePath(b).length);
  const isBelow = ([path]: [string, unknown]): boolean => grid.axes.some((axis) => liesWithin(path, axis.path));
  const entries = Object.entries(own);
  return Object.fromEntries([...entries.filter((entry) => !isBelow(entry)), ...swept, ...entries.filter(isBelow)]);
}

/** Every run, point by point. A replication has one seed at all points, so they all get the same requests. */
export function runsOf(grid: Grid): GridRun[] {
  return Array.from({ length: pointCount(grid) * grid.replications }, (_, index) => ({
    point: Math.floor(index / grid.replications),
    replication: (index % grid.replications) + 1,
    seed: grid.seed + (index % grid.replications),
  }));
}

/** A swept value on one line, as `--set` would take it. */
export function labelOf(value: unknown): string {
  if (typeof value !== "object") return String(value);
  return stringify(value, { collectionStyle: "flow", flowCollectionPadding: false, lineWidth: 0 }).trim();
}

/** `defaults.scheme=none, defaults.cache.size=10` */
export function describeValues(values: Record<string, unknown>): string {
  return Object.entries(values)
    .map(([path, value]) => `${path}=${labelOf(value)}`)
    .join(", ");
}
