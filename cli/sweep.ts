import { type Command, InvalidArgumentError, Option } from "commander";
import type { SweepProgress } from "../coordinator/study/sweep/execute.js";
import type { Shard } from "../coordinator/study/sweep/shards.js";
import { InputError, RunError } from "../shared/base/errors.js";
import { formatCount, plural } from "../shared/base/units.js";
import { aboutKeptRuns, interruptible } from "./interruption.js";
import {
  focusOption,
  repeated,
  type ScenarioFlags,
  scenarioOptions,
  studyCommand,
  warn,
  wholeNumber,
} from "./options.js";

interface SweepFlags extends ScenarioFlags {
  out?: string;
  report: boolean;
  isp?: string;
  jobs?: number;
  shard?: Shard;
  slurm?: boolean;
  tasks?: number;
  sbatch?: string[];
}

function shard(text: string): Shard {
  const match = /^(\d{1,9})\/(\d{1,9})$/.exec(text);
  if (!match) throw new InvalidArgumentError("Expected i/n, such as 2/3.");
  return { index: Number(match[1]), count: Number(match[2]) };
}

export function sweepCommand(program: Command): void {
  studyCommand(program, "sweep", "run every combination of the values that a scenario lists under its sweep key")
    .addOption(focusOption())
    .option("--shard <i/n>", "do only part i of n, counting from 1, for the merge command to put together", shard)
    .addOption(
      new Option("--slurm", "submit the shards to Slurm as a job array, followed by a merge").conflicts("shard"),
    )
    .option("--tasks <n>", "with --slurm, make this many shards (default: one for each run, up to 100)", wholeNumber)
    .option(
      "--sbatch <option>",
      "with --slurm, pass an option to sbatch, as in --sbatch=--time=30 (repeatable)",
      repeated,
    )
    .action(async (scenario: string, flags: SweepFlags) => {
      if (!flags.slurm && (flags.tasks !== undefined || flags.sbatch)) {
        throw new InputError("--tasks and --sbatch are for a sweep on Slurm. Add --slurm.");
      }
      const bar = new (await import("./progress-bar.js")).ProgressBar();
      const { seed, set } = await scenarioOptions(flags);
      const options = {
        ...flags,
        seed,
        set,
        plugins: flags.plugin,
        onProgress: ({ stage, fraction, ended, runs }: SweepProgress) =>
          bar.update(fraction, stage === "running" ? `${formatCount(ended)} of ${plural(runs, "run")}` : "checking"),
        onWarning: bar.above(warn),
      };
      const stoppable = <T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> =>
        interruptible({ lastWords: aboutKeptRuns(flags.out) }, work).finally(() => bar.clear());

      if (flags.slurm) {
        const { submitSweep } = await import("../api/sweeping/slurm.js");
        const jobs = await stoppable((signal) => submitSweep(scenario, { ...options, signal }));
        console.log(`Job ${jobs.arrayJob} does ${plural(jobs.runs, "run")} in ${plural(jobs.tasks, "task")}.`);
        console.log(`Job ${jobs.mergeJob} then merges them in ${flags.out}. The logs are in ${jobs.logs}.`);
        if (jobs.isComplete !== false) return;
        throw new RunError(
          `The merge lacked some runs, or failed: see its log in ${jobs.logs}. Repeat this command to do the missing runs.`,
        );
      }
      const [{ sweep }, { printSweep }] = await Promise.all([import("../api/sweep.js"), import("./sweep-table.js")]);
      if (flags.out === undefined && !flags.shard) warn("Without --out, no run is kept and no file is written.");
      await printSweep(
        stoppable((signal) => sweep(scenario, { ...options, signal })),
        flags,
      );
    });
}
