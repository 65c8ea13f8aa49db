import { execFile } from "node:child_process";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { InputError, RunError } from "../../shared/errors.js";
import { writeFolder } from "../results/folder.js";

export interface SlurmJobs {
  arrayJob: string;
  mergeJob: string;
  /** The folder with the jobs' scripts and logs. */
  logs: string;
}

export interface SlurmRequest {
  out: string;
  tasks: number;
  /** The words of the two commands. The sweep's gets `--shard` added, and `--jobs` unless it has that. */
  sweep: readonly string[];
  merge: readonly string[];
  /** Options for `sbatch`, a word each. */
  sbatch: readonly string[];
}

const quoted = (word: string): string => `'${word.replaceAll("'", "'\\''")}'`;

function script(command: readonly string[], unquoted = ""): string {
  return `#!/bin/sh\ncd ${quoted(process.cwd())} || exit 1\nexec ${command.map(quoted).join(" ")}${unquoted}\n`;
}

/** Submits a job array with a shard in each task, and a merge that waits for it. */
export async function submitJobs({ out, tasks, sweep, merge, sbatch }: SlurmRequest): Promise<SlurmJobs> {
  const logs = join(out, "slurm");
  // Not every cluster confines a task to the cores that it was given.
  const jobs = sweep.includes("--jobs") ? "" : ` --jobs "\${SLURM_CPUS_PER_TASK:-1}"`;
  writeFolder(logs, [
    ["sweep.sh", script(sweep, `${jobs} --shard "$SLURM_ARRAY_TASK_ID/${tasks}"`)],
    ["merge.sh", script(merge)],
  ]);
  // Of two equal options sbatch takes the later, so the user's can replace only the first few.
  const submit = (name: string, log: string, own: string): Promise<string> =>
    runSbatch([
      ...[`--job-name=cachefed-${name}`, `--chdir=${resolve(logs)}`, `--output=${name}-${log}.log`],
      ...sbatch,
      ...["--parsable", own, resolve(logs, `${name}.sh`)],
    ]);
  const arrayJob = await submit("sweep", "%A_%a", `--array=1-${tasks}`);
  try {
    // After any end, not only a good one: the merge then writes what there is, and says what is missing.
    return { arrayJob, mergeJob: await submit("merge", "%j", `--dependency=afterany:${arrayJob}`), logs };
  } catch (error) {
    if (!(error instanceof RunError)) throw error;
    throw new RunError(`${error.message}\nThe runs are queued as job ${arrayJob}. Afterwards: cachefed merge ${out}`);
  }
}

async function runSbatch(words: readonly string[]): Promise<string> {
  let stdout: string;
  try {
    ({ stdout } = await promisify(execFile)("sbatch", words));
  } catch (error) {
    const { code, stderr, message } = error as NodeJS.ErrnoException & { stderr?: string };
    if (code === "ENOENT") {
      throw new InputError("There is no sbatch here. Use a Slurm login node, or --shard with another batch system.");
    }
    throw new RunError(`Slurm refused the job: ${stderr?.trim() || message}`);
  }
  // With several clusters, the id is followed by a semicolon and the cluster's name.
  const id = /^(\d+)(?:;.*)?$/m.exec(stdout)?.[1];
  if (id === undefined) throw new RunError(`sbatch gave no job id. It said: ${stdout.trim() || "nothing"}`);
  return id;
}
