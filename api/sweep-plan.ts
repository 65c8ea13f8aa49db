import { availableParallelism } from "node:os";
import { join, resolve } from "node:path";
import { PACKAGE_ROOT } from "../coordinator/package-root.js";
import { withClaim } from "../coordinator/results/claim.js";
import { ScenarioDocument, ScenarioText } from "../coordinator/scenario/document.js";
import { plainCopy } from "../coordinator/scenario/yaml.js";
import type { SweepProgress } from "../coordinator/sweep/execute.js";
import { checkSweepFolder } from "../coordinator/sweep/files.js";
import { readGrid } from "../coordinator/sweep/grid.js";
import { identityOf, writeManifest } from "../coordinator/sweep/manifest.js";
import { planSweep, type SweepPlan } from "../coordinator/sweep/plan.js";
import { WorkerPool } from "../coordinator/sweep/pool.js";
import { InputError } from "../shared/errors.js";
import type { ScenarioOptions, ScenarioSource } from "./prepare.js";

const WORKER_PROGRAM = join(PACKAGE_ROOT, "dist", "api", "sweep-worker.js");
const MAX_JOBS = 1024;

export interface PlanOptions extends Pick<ScenarioOptions, "seed" | "set" | "onWarning"> {
  /** Files that export policies and schemes. Every worker loads them. */
  plugins?: readonly string[] | undefined;
  /** The folder for the finished runs, the tables and the report. Without one, nothing is written or kept. */
  out?: string | undefined;
  /** False leaves out `report.html` and the plots. */
  report?: boolean | undefined;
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
export async function withPlan<T>(
  source: ScenarioSource,
  options: PlanOptions & { isPart: boolean },
  work: (plan: SweepPlan, pool: WorkerPool) => Promise<T>,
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

  const scenario = text ?? { value: plainCopy(source, "scenario") as object };
  const pool = new WorkerPool(WORKER_PROGRAM, jobs, { scenario, plugins: [...plugins] }, options.signal);
  try {
    const plan = await planSweep(document, grid, pool, {
      set,
      plugins,
      onChecked: (fraction) => options.onProgress?.({ stage: "checking", fraction, ended: 0, runs: 0 }),
    });
    if (out === undefined) return await work(plan, pool);
    checkSweepFolder(out, new Set([...plan.fingerprints.paths, ...(text ? [resolve(text.file)] : [])]));
    return await withClaim(out, options.isPart ? identityOf(plan.manifest) : undefined, async () => {
      writeManifest(out, plan.manifest);
      return work(plan, pool);
    });
  } finally {
    await pool.close();
  }
}
