import { type Command, InvalidArgumentError } from "commander";
import type { RunOptions } from "../api/running/conduct.js";
import type { RunOutput } from "../api/running/output.js";
import { formatCount, NS_PER_SECOND, parseQuantity, TIME_UNITS } from "../shared/base/units.js";
import { printAnyway } from "./failure.js";
import { interruptible } from "./interruption.js";
import { noReportOption, type ScenarioFlags, scenarioCommand, scenarioOptions, warn } from "./options.js";
import { type RecordFlags, recordOptions, withRecordOptions } from "./record-options.js";
import { resultsTable, runSummary, savingsTable } from "./results-table.js";

export type RunFlags = ScenarioFlags &
  RecordFlags &
  Pick<RunOptions, "out" | "baseline" | "report" | "isp" | "resume" | "checkpointEvery" | "slurm" | "listen">;

export function runCommand(program: Command): void {
  runLike(program, "run", "simulate a scenario, and print a row of results for each ISP")
    .option("--json", "print results.json instead of the table")
    .option("--slurm", "inside a Slurm allocation, start the agents with srun")
    .option("--listen <address>", "with --slurm, listen for the agents at this address")
    .action(async (scenario: string | undefined, flags: RunFlags) => {
      const { run } = await import("../api/run.js");
      await showRun(flags, (options) => run(scenario, options));
    });
}

/** A command that simulates a scenario once, or takes such a run up again. */
export function runLike(program: Command, name: string, description: string): Command {
  const command = scenarioCommand(program, name, description);
  command.registeredArguments[0]!.argOptional();
  command
    .option("--out <dir>", "write results.json and the other result files into this folder")
    .option("--isp <name>", "open the report with this ISP's figures, in place of all ISPs together")
    .option("--no-baseline", "skip the comparison run that the scenario's baseline key asks for")
    .addOption(noReportOption())
    .option(
      "--checkpoint-every <time>",
      'with --out, save the state this often in real time, such as 10min, or "never" (default: 30s or more)',
      interval,
    )
    .option("--resume <dir>", "continue the unfinished run in this folder");
  return withRecordOptions(command);
}

function interval(text: string): number {
  const ns = text === "never" ? Number.POSITIVE_INFINITY : parseQuantity(text, TIME_UNITS);
  if (!ns) throw new InvalidArgumentError("Expected a time with its unit, such as 90s or 10min, or never.");
  return ns / NS_PER_SECOND;
}

/** Shows a run's progress, and then its results. */
export async function showRun(flags: RunFlags, start: (options: RunOptions) => Promise<RunOutput>): Promise<void> {
  const { baseline, report, isp, resume, checkpointEvery, slurm, listen } = flags;
  const options = { ...(await scenarioOptions(flags)), baseline, report, isp, resume, checkpointEvery, slurm, listen };
  const bar = new (await import("./progress-bar.js")).ProgressBar();
  const out = flags.out ?? resume;
  const lastWords = `Interrupted. No result file was changed.`;
  const running = interruptible({ lastWords }, (signal) =>
    start({
      ...options,
      out: flags.out,
      record: recordOptions(flags),
      signal,
      onSetUp: (step, fraction) => bar.showSetUp(step, fraction),
      onProgress: ({ fraction, requests }) => bar.update(fraction, `${formatCount(requests)} requests`),
      onWarning: bar.above(warn),
      onNews: bar.above(console.error),
    }),
  ).finally(() => bar.clear());
  await printAnyway(running, async ({ results, baseline, run }, isWritten) => {
    if (flags.json) {
      const { jsonLines, piecesOf } = await import("../coordinator/results/output/json.js");
      for (const piece of piecesOf(jsonLines(results))) process.stdout.write(piece);
    } else console.log(resultsTable(results) + (baseline ? `\n\n${savingsTable(results, baseline)}` : ""));
    console.error(`\n${runSummary(run)}${out === undefined || !isWritten ? "" : ` The results are in ${out}.`}`);
  });
}
