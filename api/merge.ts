import { withClaim } from "../coordinator/results/output/claim.js";
import { collect } from "../coordinator/study/sweep/collect.js";
import { commonManifest, gather } from "../coordinator/study/sweep/gather.js";
import { runsOf } from "../coordinator/study/sweep/grid.js";
import { identityOf } from "../coordinator/study/sweep/manifest.js";
import { RunStore } from "../coordinator/study/sweep/store.js";
import { InputError } from "../shared/base/errors.js";
import { checkOutput, conclude, type SweepOutput, writeOutput } from "./sweeping/output.js";
import type { SetUpOptions } from "./sweeping/set-up.js";

/** `out` is by default the first of the folders. */
export type MergeOptions = Pick<SetUpOptions, "out" | "report" | "isp" | "onWarning">;

/** Makes a sweep's tables and report from the folders of its shards. Rejects with an `IncompleteSweep` if runs are missing. */
export async function merge(folders: string | readonly string[], options: MergeOptions = {}): Promise<SweepOutput> {
  const sources = [folders].flat();
  if (sources.length === 0) throw new InputError("merge: name the folder of a sweep, or those of its shards.");
  const out = options.out ?? sources[0]!;
  const manifest = commonManifest(sources);
  checkOutput(out, new Set());
  return withClaim(out, identityOf(manifest), async () => {
    gather(manifest, sources, out);
    const output = { ...collect(manifest, runsOf(manifest), new RunStore(out), new Map()), simulated: 0 };
    return conclude(output, options.onWarning, () => writeOutput(out, manifest, output, options));
  });
}
