import { join } from "node:path";
import { labelOf, runsOf } from "../../coordinator/study/sweep/grid.js";
import { arrayWishes, checkLogFolder, type SlurmJobs, submitJobs } from "../../coordinator/study/sweep/slurm.js";
import { InputError } from "../../shared/base/errors.js";
import { heapFlags } from "../../shared/process/child-process.js";
import { PACKAGE_ROOT } from "../../shared/process/package-root.js";
import { type SetUpOptions, withCheckedSweep } from "./set-up.js";

const CACHEFED = [process.execPath, ...heapFlags(), join(PACKAGE_ROOT, "dist", "cli", "main.js")];
/** Every task checks the whole grid first, so very many small ones waste time. */
const MOST_TASKS_BY_DEFAULT = 100;

export interface SlurmOptions extends SetUpOptions {
  /** The size of the job array. By default, a task for each run, up to 100. */
  tasks?: number | undefined;
  /** Options for `sbatch`, a word each: `--time=30`. Both jobs get them, but for `--array` and `--wait`. */
  sbatch?: readonly string[] | undefined;
}

/** Checks a sweep here, and queues it on Slurm. The nodes must see the same files at the same paths. */
export async function submitSweep(
  scenario: string,
  options: SlurmOptions,
): Promise<SlurmJobs & { runs: number; tasks: number }> {
  const { out, seed, jobs, set = {}, plugins = [], sbatch = [] } = options;
  const most = options.tasks ?? arrayWishes(sbatch).tasks ?? MOST_TASKS_BY_DEFAULT;
  if (out === undefined) throw new InputError("A sweep on Slurm needs a folder that all nodes share. Give --out.");
  if (!(Number.isInteger(most) && most >= 1)) {
    throw new InputError(`tasks: expected a whole number from 1, found ${most}.`);
  }
  const stray = sbatch.find((word) => !word.startsWith("-"));
  if (stray !== undefined) {
    throw new InputError(`--sbatch ${stray}: expected one of sbatch's options with its value, such as --time=30.`);
  }
  checkLogFolder(out);
  // `jobs` is for the nodes. This machine is probably a login node, shared with others.
  const runs = await withCheckedSweep(
    scenario,
    { ...options, jobs: 1, isPart: true },
    async ({ manifest }) => runsOf(manifest).length,
  );
  const tasks = Math.min(most, runs);
  const yaml = (value: unknown): string => (typeof value === "string" ? JSON.stringify(value) : labelOf(value));
  const flags = [
    ...(seed === undefined ? [] : [`--seed=${seed}`]),
    ...(jobs === undefined ? [] : ["--jobs", String(jobs)]),
    ...Object.entries(set).map(([path, value]) => `--set=${path}=${yaml(value)}`),
    ...plugins.map((plugin) => `--plugin=${plugin}`),
  ];
  const submitted = await submitJobs({
    out,
    tasks,
    sbatch,
    sweep: [...CACHEFED, "sweep", scenario, `--out=${out}`, ...flags],
    merge: [
      ...CACHEFED,
      "merge",
      ...(options.report === false ? ["--no-report"] : []),
      ...(options.isp === undefined ? [] : [`--isp=${options.isp}`]),
      "--",
      out,
    ],
  });
  return { ...submitted, runs, tasks };
}
