import { execFile } from "node:child_process";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { InputError, RunError } from "../../../shared/base/errors.js";
import { checkFolder, writeFolder } from "../../results/output/folder.js";

export interface SlurmJobs {
  arrayJob: string;
  mergeJob: string;
  /** The folder with the jobs' scripts and logs. */
  logs: string;
  /** With --wait, whether the merge, which has then ended, found every run. */
  isComplete?: boolean;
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

const WAIT = /^(--wait|-W)$/;
const ARRAY = /^(--array=|-a)/;
const SCRIPTS = ["sweep.sh", "merge.sh"] as const;

export function checkLogFolder(out: string): void {
  checkFolder(join(out, "slurm"), SCRIPTS, new Set());
}

/** What a user's `--array=1-20%2` asks for: so many tasks, and so many of them at a time. */
export function arrayWishes(sbatch: readonly string[]): { tasks?: number; limit: string } {
  const word = sbatch.findLast((each) => ARRAY.test(each));
  if (word === undefined) return { limit: "" };
  const [, first, last, limit = ""] = /^(?:(\d+)-(\d+))?(%\d+)?$/.exec(word.replace(ARRAY, "")) ?? [];
  if (first === undefined ? limit === "" : Number(last) < Number(first)) {
    throw new InputError(
      `--sbatch ${word}: every shard must run, so give a whole range or a limit, such as --array=1-20%2 or --array=%2.`,
    );
  }
  return { limit, ...(first !== undefined && { tasks: Number(last) - Number(first) + 1 }) };
}

/** Submits a job array with a shard in each task, and a merge that waits for it. */
export async function submitJobs({ out, tasks, sweep, merge, sbatch }: SlurmRequest): Promise<SlurmJobs> {
  const logs = join(out, "slurm");
  // Not every cluster confines a task to the cores that it was given.
  const jobs = sweep.includes("--jobs") ? "" : ` --jobs "\${SLURM_CPUS_PER_TASK:-1}"`;
  writeFolder(logs, [
    [SCRIPTS[0], script(sweep, `${jobs} --shard "$SLURM_ARRAY_TASK_ID/${tasks}"`)],
    [SCRIPTS[1], script(merge)],
  ]);
  // Only the merge is waited for: sbatch would pass one failed task off as its own failure. Only the sweep is an array.
  const { SBATCH_WAIT, SBATCH_ARRAY_INX: _, ...env } = process.env;
  const waits = SBATCH_WAIT !== undefined || sbatch.some((word) => WAIT.test(word));
  const forBoth = sbatch.filter((word) => !WAIT.test(word) && !ARRAY.test(word));
  // Of two equal options sbatch takes the later, so the user's can replace only the first few.
  const submit = (name: string, log: string, ...own: string[]): Promise<Submitted> =>
    runSbatch(env, [
      ...[`--job-name=cachefed-${name}`, `--chdir=${resolve(logs)}`, `--output=${name}-${log}.log`],
      ...forBoth,
      ...["--parsable", ...own, resolve(logs, `${name}.sh`)],
    ]);

  const { id: arrayJob } = await submit("sweep", "%A_%a", `--array=1-${tasks}${arrayWishes(sbatch).limit}`);
  try {
    // After any end, not only a good one: the merge then writes what there is, and says what is missing.
    const { id, hasFailed } = await submit(
      "merge",
      "%j",
      `--dependency=afterany:${arrayJob}`,
      ...(waits ? ["--wait"] : []),
    );
    return { arrayJob, mergeJob: id, logs, ...(waits && { isComplete: !hasFailed }) };
  } catch (error) {
    if (!(error instanceof RunError)) throw error;
    throw new RunError(`${error.message}\nThe runs are queued as job ${arrayJob}. Afterwards: cachefed merge ${out}`);
  }
}

interface Submitted {
  id: string;
  /** Whether a job that was waited for ended badly. */
  hasFailed: boolean;
}

async function runSbatch(env: NodeJS.ProcessEnv, words: readonly string[]): Promise<Submitted> {
  const { stdout, failure } = await promisify(execFile)("sbatch", words, { env }).then(
    ({ stdout }) => ({ stdout, failure: undefined }),
    (failure: NodeJS.ErrnoException & { stdout?: string; stderr?: string }) => ({
      stdout: failure.stdout ?? "",
      failure,
    }),
  );
  // With several clusters, the id is followed by a semicolon and the cluster's name.
  const id = /^(\d+)(?:;.*)?$/m.exec(stdout)?.[1];
  if (id !== undefined) return { id, hasFailed: failure !== undefined };
  if (failure?.code === "ENOENT") {
    throw new InputError("There is no sbatch here. Use a Slurm login node, or --shard with another batch system.");
  }
  if (failure) throw new RunError(`Slurm refused the job: ${failure.stderr?.trim() || failure.message}`);
  throw new RunError(`sbatch gave no job id. It said: ${stdout.trim() || "nothing"}`);
}
