import { availableParallelism } from "node:os";
import { ScenarioDocument } from "../../coordinator/input/scenario/document.js";
import { type Cost, costOfAll } from "../../coordinator/run/partition/cost.js";
import { gridError } from "../../coordinator/study/sweep/faults.js";
import { type Grid, overridesOf, pointAt, pointCount, readGrid } from "../../coordinator/study/sweep/grid.js";
import { closeWorld } from "../../coordinator/world/world.js";
import { InputError } from "../../shared/base/errors.js";
import { prepare, type ScenarioOptions, type ScenarioSource } from "../running/prepare.js";

const MOST_POINTS_CHECKED = 256;

export interface SweepSummary {
  points: number;
  runs: number;
  /** How many points were loaded. Of a large grid, only enough to try every value once. */
  pointsChecked: number;
  /** For all runs, on this machine's cores. */
  estimate: Cost;
}

/** Checks the scenario's sweep, if it has one. `firstPoint` has the values to set for the first of its runs. */
export async function checkSweep(
  source: ScenarioSource,
  options: ScenarioOptions,
): Promise<{ summary: SweepSummary; firstPoint: Record<string, unknown> } | undefined> {
  const { set = {}, seed } = options;
  const document = new ScenarioDocument(source, () => {});
  for (const [path, value] of Object.entries(set)) document.set(path, value);
  if (document.value.sweep === undefined && document.value.replications === undefined) return undefined;
  const grid = readGrid(document, Object.keys(set));
  const points = pointsToCheck(grid);
  const costs: Cost[] = [];
  const faults = new Map<number, string>();
  for (const [place, point] of points.entries()) {
    options.onSetUp?.("checking the sweep", place / points.length);
    try {
      const own = { seed, plugins: options.plugins, set: overridesOf(grid, point, set), agents: 0, allowPrivate: true };
      const { world, cost } = await prepare(source, own);
      closeWorld(world);
      costs.push(cost);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.set(point, error.message);
    }
  }
  if (faults.size > 0) throw gridError(document, grid, faults, points.length);
  const runs = pointCount(grid) * grid.replications;
  const allCosts = Array.from({ length: runs }, (_, run) => costs[run % costs.length]!);
  const estimate = costOfAll(allCosts, availableParallelism());
  return {
    summary: { points: pointCount(grid), runs, pointsChecked: points.length, estimate },
    firstPoint: overridesOf(grid, 0, set),
  };
}

function pointsToCheck(grid: Grid): number[] {
  if (pointCount(grid) <= MOST_POINTS_CHECKED) return Array.from({ length: pointCount(grid) }, (_, point) => point);
  const length = Math.max(...grid.axes.map(({ values }) => values.length));
  return Array.from({ length }, (_, turn) =>
    pointAt(
      grid,
      grid.axes.map(({ values }) => turn % values.length),
    ),
  );
}
