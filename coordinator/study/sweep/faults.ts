import { InputError } from "../../../shared/base/errors.js";
import type { ScenarioDocument } from "../../input/scenario/document.js";
import { describeValues, type Grid, liesWithin, placesOf, pointCount, valuesOf } from "./grid.js";

const MOST_FAULTS_SHOWN = 8;
/** How the scenario's loader begins a fault in a value that was put in from outside the file. */
const OVERRIDE_FAULT = /^(?:--set|Cannot set) (.+?): /;

/** One error for the points that are not valid, with each fault placed at the swept value that caused it. */
export function gridError(
  document: ScenarioDocument,
  grid: Grid,
  messages: ReadonlyMap<number, string>,
  checked = pointCount(grid),
): InputError {
  const pointsByLine = new Map<string, number[]>();
  for (const [point, message] of [...messages].sort(([a], [b]) => a - b)) {
    for (const line of message.split("\n")) {
      const points = pointsByLine.get(line) ?? [];
      points.push(point);
      pointsByLine.set(line, points);
    }
  }
  const lines = [...pointsByLine].map(([line, points]) =>
    locate(document, grid, line, points, points.length === checked),
  );
  const shown = lines.slice(0, MOST_FAULTS_SHOWN);
  if (lines.length > shown.length) shown.push(`... and ${lines.length - shown.length} more.`);
  return new InputError(shown.join("\n"));
}

function locate(
  document: ScenarioDocument,
  grid: Grid,
  line: string,
  points: readonly number[],
  isEverywhere: boolean,
): string {
  const places = placesOf(grid, points[0]!);
  const problem = line.replace(/^--set /, "");
  const at = (axis: number): string => {
    const { path, values } = grid.axes[axis]!;
    const isOfWholeAxis = values.length > 1 && points.some((point) => placesOf(grid, point)[axis] !== places[axis]);
    const text = problem.startsWith(`${path}: `) ? problem.slice(path.length + 2) : problem;
    return document.describe(isOfWholeAxis ? ["sweep", path] : ["sweep", path, places[axis]!], text);
  };

  const faulty = OVERRIDE_FAULT.exec(line)?.[1];
  const named = faulty === undefined ? -1 : axisOf(grid, faulty);
  if (named >= 0) return at(named);
  if (isEverywhere) return line;
  // The fault lies elsewhere, in a file or another key, but one value may bring it about wherever it is used.
  const cause = grid.axes.findIndex(
    ({ values }, axis) =>
      points.length * values.length === pointCount(grid) &&
      points.every((point) => placesOf(grid, point)[axis] === places[axis]),
  );
  if (cause >= 0) return at(cause);
  return document.describe(["sweep"], `with ${describeValues(valuesOf(grid, points[0]!))}: ${line}`);
}

/** The axis that put a value at this path: the nearest above it, or else one below it. */
function axisOf({ axes }: Grid, path: string): number {
  if (/(^|\.)\s*(\.|$)/.test(path)) return -1;
  const [nearest] = axes.filter((axis) => liesWithin(path, axis.path)).sort((a, b) => b.path.length - a.path.length);
  return nearest ? axes.indexOf(nearest) : axes.findIndex((axis) => liesWithin(axis.path, path));
}
