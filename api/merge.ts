import { withClaim } from "../coordinator/results/claim.js";
import { collect } from "../coordinator/sweep/collect.js";
import { checkSweepFolder } from "../coordinator/sweep/files.js";
import { commonManifest, gather } from "../coordinator/sweep/gather.js";
import { runsOf } from "../coordinator/sweep/grid.js";
import { identityOf } from "../coordinator/sweep/manifest.js";
import { RunStore } from "../coordinator/sweep/store.js";
import { InputError } from "../shared/errors.js";
import { conclude, type SweepOutput, writeOutput } from "./sweep-output.js";
import type { PlanOptions } from "./sweep-plan.js";

/** `out` is by default the first of the folders. */
export type MergeOptions = Pick<PlanOptions, "out" | "report" | "onWarning">;

/** Makes a sweep's tables and report from the folders of its shards. Rejects with an `IncompleteSweep` if runs are missing. */
export async function merge(folders: string | readonly string[], options: MergeOptions = {}): Promise<SweepOutput> {
  const sources = [folders].flat();
  if (sources.length === 0) throw new InputError("merge: name the folder of a sweep, or those of its shards.");
  const out = options.out ?? sources[0]!;
  const manifest = commonManifest(sources);
  checkSweepFolder(out, new Set());
  return withClaim(out, identityOf(manifest), async () => {
    gather(manifest, sources, out);
    const output = { ...collect(manifest, runsOf(manifest), new RunStore(out), new Map()), simulated: 0 };
    return conclude(output, options.onWarning, () => writeOutput(out, manifest, output, options.report));
  });
}
