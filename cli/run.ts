import type { Command } from "commander";
import { formatCount } from "../shared/units.js";
import { interruptible } from "./failure.js";
import { type ScenarioFlags, scenarioCommand, scenarioOptions, warn } from "./options.js";
import { resultsTable, runSummary, savingsTable } from "./results-table.js";

export function runCommand(program: Command): void {
  scenarioCommand(program, "run", "simulate a scenario")
    .option("--out <dir>", "write results.json and the other result files here")
    .option("--no-baseline", "leave out the second run that the scenario's baseline asks for")
    .option("--no-report", "leave out report.html and the plots")
    .option("--json", "print results.json instead of the table")
    .action(async (scenario: string, flags: ScenarioFlags & { out?: string; baseline: boolean; report: boolean }) => {
      const [{ run }, { ProgressBar }] = await Promise.all([import("../api/run.js"), import("./progress-bar.js")]);
      const options = await scenarioOptions(flags);
      const bar = new ProgressBar();
      const output = await interruptible((signal) =>
        run(scenario, {
          ...options,
          out: flags.out,
          baseline: flags.baseline,
          report: flags.report,
          signal,
          onProgress: ({ fraction, requests }) => bar.update(fraction, `${formatCount(requests)} requests`),
          onWarning: (warning) => {
            bar.clear();
            warn(warning);
          },
        }),
      ).finally(() => bar.clear());
      if (flags.json) process.stdout.write((await import("../coordinator/results/files.js")).toJson(output.results));
      else
        console.log(
          resultsTable(output.results) +
            (output.baseline ? `\n\n${savingsTable(output.results, output.baseline)}` : ""),
        );
      console.error(`\n${runSummary(output.run)}${flags.out === undefined ? "" : ` The results are in ${flags.out}.`}`);
    });
}
