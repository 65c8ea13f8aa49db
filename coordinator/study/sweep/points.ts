import { RunError } from "../../../shared/base/errors.js";
import type { ScenarioDocument } from "../../input/scenario/document.js";
import type { Cost } from "../../run/partition/cost.js";
import { gridError } from "./faults.js";
import { describeValues, type Grid, overridesOf, pointCount, valuesOf } from "./grid.js";
import { Fingerprints } from "./keys.js";
import type { Manifest } from "./manifest.js";
import { pluginFiles } from "./plugin-files.js";
import type { WorkerPool } from "./pool.js";
import type { Outcome } from "./tasks.js";

/** A grid whose every point is known to be valid. */
export interface CheckedSweep {
  manifest: Manifest;
  /** For each point, the values to put into the scenario, the files that it reads, and what a run takes. */
  points: { set: Record<string, unknown>; files: string[]; cost: Cost }[];
  fingerprints: Fingerprints;
}

/** Loads every point, with all its files, and gives each its key. */
export async function checkPoints(
  document: ScenarioDocument,
  grid: Grid,
  pool: WorkerPool,
  options: { set: Record<string, unknown>; plugins: readonly string[]; onChecked(fraction: number): void },
): Promise<CheckedSweep> {
  const sets = Array.from({ length: pointCount(grid) }, (_, point) => overridesOf(grid, point, options.set));
  const checked: Extract<Outcome, { type: "checked" }>[] = [];
  const faults = new Map<number, string>();
  let answered = 0;
  await pool.perform(
    sets.map((set) => ({ set, seed: grid.seed })),
    {
      onOutcome(point, outcome) {
        options.onChecked(++answered / sets.length);
        if (outcome.type === "checked") checked[point] = outcome;
        else if (outcome.type === "failed") {
          const which = describeValues(valuesOf(grid, point)) || grid.name;
          if (!outcome.isInputWrong) throw new RunError(`Could not check ${which}: ${outcome.message}`);
          faults.set(point, outcome.message);
        }
      },
    },
  );
  if (faults.size > 0) throw gridError(document, grid, faults);

  const code = await pluginFiles(options.plugins);
  const points = sets.map((set, point) => ({
    set,
    files: [...checked[point]!.inputs, ...code],
    cost: checked[point]!.cost,
  }));
  const fingerprints = new Fingerprints();
  const pointKeys: string[] = [];
  for (const [point, { files }] of points.entries()) {
    pointKeys.push(await fingerprints.pointKey(checked[point]!.scenarioHash, files));
  }
  return { manifest: { ...grid, pointKeys }, points, fingerprints };
}
