import { pointCount, runsOf, valuesOf } from "../../../../coordinator/study/sweep/grid.js";
import { runKey } from "../../../../coordinator/study/sweep/keys.js";
import { writeManifest } from "../../../../coordinator/study/sweep/manifest.js";
import { packRun, RunStore } from "../../../../coordinator/study/sweep/store.js";
import { scratch } from "../../../support/scratch.js";

export const [SIZE, PLACEMENT, ALPHA] = ["defaults.cache.size", "defaults.cache.placement", "catalog.popularity.alpha"];

/**
 * The folder of a sweep of two replications that was never run. `figuresOf(values, seed, isp)` gives the figures of
 * ISP A or B, or of both together, and nothing for a run that is missing.
 */
export function madeUpSweep(swept, figuresOf) {
  const folder = scratch();
  const axes = Object.entries(swept).map(([path, values]) => ({ path, values }));
  const pointKeys = Array.from({ length: pointCount({ axes }) }, (_, point) => `${point}`);
  const manifest = { name: "made up", axes, replications: 2, seed: 1, baseline: {}, pointKeys };
  writeManifest(folder, manifest);
  const store = new RunStore(folder);
  for (const { point, seed } of runsOf(manifest)) {
    const [all, A, B] = [undefined, "A", "B"].map((isp) => figuresOf(valuesOf(manifest, point), seed, isp));
    if (!all) continue;
    const whole = (figures) => ({ requests: 9, cacheHits: 1, failed: 0, meanDelayMs: 1, control: {}, ...figures });
    const results = { totals: whole(all), isps: { A: whole(A), B: whole(B) } };
    const key = runKey(pointKeys[point], seed);
    store.keep(key, packRun({ key, results, warnings: [] }));
  }
  return folder;
}

/** The hit ratio in percent is the size in MB times alpha, plus 20 for LCD and 30 for ISP B, and 1 less or more by seed. */
export const threeKeys = () =>
  madeUpSweep({ [SIZE]: ["1MB", "10MB"], [PLACEMENT]: ["lce", "lcd"], [ALPHA]: [1, 2] }, (values, seed, isp) => ({
    hitRatio:
      (Number.parseInt(values[SIZE], 10) * values[ALPHA] +
        20 * (values[PLACEMENT] === "lcd") +
        30 * (isp === "B") +
        2 * seed -
        3) /
      100,
    transitBytes: values[PLACEMENT] === "lcd" ? 3e6 : 4e6,
  }));
