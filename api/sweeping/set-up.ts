import { availableParallelism } from "node:os";
import { join, resolve } from "node:path";
import { ScenarioDocument, ScenarioText } from "../../coordinator/input/scenario/document.js";
import { plainCopy } from "../../coordinator/input/scenario/yaml.js";
import { withClaim } from "../../coordinator/results/output/claim.js";
import type { SweepProgress } from "../../coordinator/study/sweep/execute.js";
import { readGrid } from "../../coordinator/study/sweep/grid.js";
import { identityOf, writeManifest } from "../../coordinator/study/sweep/manifest.js";
import { type CheckedSweep, checkPoints } from "../../coordinator/study/sweep/points.js";
import { WorkerPool } from "../../coordinator/study/sweep/pool.js";
import { InputError, unknownIsp } from "../../shared/base/errors.js";
import { PACKAGE_ROOT } from "../../shared/process/package-root.js";
import type { ScenarioOptions, ScenarioSource } from "../running/prepare.js";
import { checkOutput } from "./output.js";

const WORKER_PROGRAM = join(PACKAGE_ROOT, "dist", "api", "sweep-worker.js");
const MAX_JOBS = 1024;

export interface SetUpOptions extends Pick<ScenarioOptions, "seed" | "set" | "onWarning"> {
  /** Files that export policies and schemes. Every worker loads them. */
  plugins?: readonly string[] | undefined;
  /** The folder for the finished runs, the tables and the report. Without one, nothing is written or kept. */
  out?: string | undefined;
  /** False leaves out `report.html` and the plots. */
  report?: boolean | undefined;
  /** The ISP whose figures the report is about, in place of all together. */
  isp?: string | undefined;
  /** How many runs at a time. By default, one for each core. */
  jobs?: number | undefined;
  onProgress?: ((progress: SweepProgress) => void) | undefined;
  /** Stops the sweep and its workers. It then rejects with the signal's reason; finished runs stay kept. */
  signal?: AbortSignal | undefined;
}

/**
 * Checks every point and the folder, claims that, writes the manifest, and hands over to `work`. No worker outlives it.
 * A part of a sweep shares the folder with the other parts.
 */
export async function withCheckedSweep<T>(
  source: ScenarioSource,
  options: SetUpOptions & { isPart: boolean },
  work: (checked: CheckedSweep, pool: WorkerPool) => Promise<T>,
): Promise<T> {
  const { jobs = availableParallelism(), set = {}, plugins = [], out, seed } = options;
  if (!(Number.isInteger(jobs) && jobs >= 1 && jobs <= MAX_JOBS)) {
    throw new InputError(`jobs: expected a whole number from 1 to ${MAX_JOBS}, found ${jobs}.`);
  }
  if (plugins.some((plugin) => typeof plugin !== "string")) {
    throw new InputError("plugins: a policy cannot be sent to a sweep's workers. Give its file's path.");
  }
  const note = (line: string): void => options.onWarning?.(line);
  const text = typeof source === "string" ? ScenarioText.read(source, note) : undefined;
  const document = new ScenarioDocument(text ?? source, note);
  for (const [path, value] of Object.entries(set)) document.set(path, value);
  if (seed !== undefined) document.set("seed", seed);
  const grid = readGrid(document, Object.keys(set));
  const listed = Object.keys(document.value.isps ?? {});
  const areAllListed =
    !document.value.internet && !grid.axes.some(({ path }) => /^(?:internet|isps(?:\.[^.]*)?$)/.test(path));
  if (options.isp !== undefined && areAllListed && !listed.includes(options.isp)) throw unknownIsp(options.isp, listed);

  const scenario = text ?? { value: plainCopy(source, "scenario") as object };
  const pool = new WorkerPool(WORKER_PROGRAM, jobs, { scenario, plugins: [...plugins] }, options.signal);
  try {
    const checked = await checkPoints(document, grid, pool, {
      set,
      plugins,
      onChecked: (fraction) => options.onProgress?.({ stage: "checking", fraction, ended: 0, runs: 0 }),
    });
    if (out === undefined) return await work(checked, pool);
    checkOutput(out, new Set([...checked.fingerprints.paths, ...(text ? [resolve(text.file)] : [])]));
    return await withClaim(out, options.isPart ? identityOf(checked.manifest) : undefined, async () => {
      writeManifest(out, checked.manifest);
      return work(checked, pool);
    });
  } finally {
    await pool.close();
  }
}
