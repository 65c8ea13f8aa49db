import type { GridRun } from "./grid.js";
import { runKey } from "./keys.js";
import type { CheckedSweep } from "./points.js";
import type { WorkerPool } from "./pool.js";
import type { RunStore } from "./store.js";

export interface SweepProgress {
  /** Every point is checked before any run starts. */
  stage: "checking" | "running";
  /** Of the stage, from 0 to 1. Runs that were kept earlier do not count. */
  fraction: number;
  /** Runs that have ended, of those that were to be done. Both are 0 while checking. */
  ended: number;
  runs: number;
}

/** The runs that are not kept yet, by their keys. Points that come to the same scenario share a run. */
export function missingRuns(
  { manifest }: CheckedSweep,
  runs: readonly GridRun[],
  store: RunStore,
): Map<string, GridRun> {
  const byKey = new Map(runs.map((run) => [runKey(manifest.pointKeys[run.point]!, run.seed), run]));
  return new Map([...byKey].filter(([key]) => !store.read(key)));
}

/** Does the runs, and keeps each as it ends. Gives the reason for each key that failed. */
export async function executeRuns(
  { points, fingerprints }: CheckedSweep,
  missing: ReadonlyMap<string, GridRun>,
  pool: WorkerPool,
  store: RunStore,
  onProgress: ((progress: SweepProgress) => void) | undefined,
): Promise<Map<string, string>> {
  const tasks = [...missing].map(([key, { point, seed }]) => ({ key, seed, set: points[point]!.set }));
  const reasons = new Map<string, string>();
  const underWay = new Map<number, number>();
  let ended = 0;
  const tell = (): void => {
    const fraction = [...underWay.values()].reduce((sum, part) => sum + part, ended) / tasks.length;
    onProgress?.({ stage: "running", fraction, ended, runs: tasks.length });
  };
  await pool.perform(tasks, {
    onProgress(index, fraction) {
      underWay.set(index, fraction);
      tell();
    },
    onOutcome(index, outcome) {
      const { key } = tasks[index]!;
      const changed = fingerprints.changedAmong(points[missing.get(key)!.point]!.files);
      if (changed) reasons.set(key, `${changed} changed during the sweep. Run the sweep again.`);
      else if (outcome.type === "finished") store.keep(key, outcome.packed);
      else if (outcome.type === "failed") reasons.set(key, outcome.message);
      underWay.delete(index);
      ended++;
      tell();
    },
  });
  return reasons;
}
