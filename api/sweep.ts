import { aboutCost, costOfAll } from "../coordinator/run/partition/cost.js";
import { collect } from "../coordinator/study/sweep/collect.js";
import { executeRuns, missingRuns } from "../coordinator/study/sweep/execute.js";
import { runsOf } from "../coordinator/study/sweep/grid.js";
import { checkShard, type Shard, shareOf } from "../coordinator/study/sweep/shards.js";
import { RunStore } from "../coordinator/study/sweep/store.js";
import { InputError } from "../shared/base/errors.js";
import type { ScenarioSource } from "./running/prepare.js";
import { conclude, type SweepOutput, writeOutput } from "./sweeping/output.js";
import { type SetUpOptions, withCheckedSweep } from "./sweeping/set-up.js";

export interface SweepOptions extends SetUpOptions {
  /** Does only this part of the runs, and leaves the tables and the report to `merge`. */
  shard?: Shard | undefined;
}

/**
 * Runs every combination under `sweep:`, times `replications:`, but for the runs that `out` already holds.
 * Rejects with an `InputError` before anything runs if a point is wrong, and with an `IncompleteSweep` if a run fails.
 */
export async function sweep(source: ScenarioSource, options: SweepOptions = {}): Promise<SweepOutput> {
  const { out, shard } = options;
  if (shard) checkShard(shard);
  if (shard && out === undefined) throw new InputError("A shard needs a folder to keep its runs in. Give --out.");
  return withCheckedSweep(source, { ...options, isPart: shard !== undefined }, async (checked, pool) => {
    const { manifest } = checked;
    const store = new RunStore(out);
    const runs = shareOf(runsOf(manifest), shard);
    const missing = missingRuns(checked, runs, store);
    const costs = [...missing.values()].map(({ point }) => checked.points[point]!.cost);
    for (const warning of aboutCost(costOfAll(costs, pool.size), true)) options.onWarning?.(warning);
    const reasons = await executeRuns(checked, missing, pool, store, options.onProgress);
    await pool.close();
    const output = { ...collect(manifest, runs, store, reasons), simulated: missing.size - reasons.size };
    return conclude(output, options.onWarning, async () => {
      store.flush();
      if (out !== undefined && !shard) await writeOutput(out, manifest, output, options);
    });
  });
}
