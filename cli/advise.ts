import type { Command } from "commander";
import type { AdviseOptions } from "../api/advise.js";
import { printAnyway } from "./failure.js";
import { aboutKeptRuns, interruptible } from "./interruption.js";
import { pluginOption, repeated, type ScenarioFlags, scenarioOptions, warn, wholeNumber } from "./options.js";

type AdviseFlags = ScenarioFlags & Omit<AdviseOptions, "set" | "seed">;

export function adviseCommand(program: Command): void {
  program
    .command("advise")
    .description("find the caches and the partners that cost one ISP least")
    .argument("<scenario>", "a YAML or JSON file, or a bundled scenario's name")
    .requiredOption("--isp <name>", "the ISP that wants the advice")
    .option("--vary <list>", "some of size,where,policy,partners (default: all)", (list) =>
      list.split(",").map((each) => each.trim()),
    )
    .option("--max-delay <time>", "the most mean delay for its consumers, such as 40ms")
    .option("--budget <amount>", "the most that its caches may cost in a month", (text) =>
      text.trim() ? Number(text) : Number.NaN,
    )
    .option("--candidates <n>", "begin no further step after so many (default: 100)", wholeNumber)
    .option("--out <dir>", "keep finished runs here, and write the scenario and the report")
    .option("--jobs <n>", "runs at a time (default: one for each core)", wholeNumber)
    .option("--seed <n>", "the search's first seed", wholeNumber)
    .option("--set <path=value>", "change a value (repeatable)", repeated)
    .addOption(pluginOption())
    .option("--no-report", "leave out report.html and the plots")
    .option("--json", "print the advice as JSON")
    .action(async (scenario: string, flags: AdviseFlags) => {
      const [{ advise }, { ProgressBar }] = await Promise.all([
        import("../api/advise.js"),
        import("./progress-bar.js"),
      ]);
      const bar = new ProgressBar();
      const { seed, set } = await scenarioOptions(flags);
      const options = {
        ...{ ...flags, seed, set, plugins: flags.plugin, onWarning: bar.above(warn) },
        onProgress: (step: string, fraction: number) => bar.update(fraction, step),
      };
      const work = interruptible({ lastWords: aboutKeptRuns(flags.out) }, (signal) =>
        advise(scenario, { ...options, signal }),
      );
      await printAnyway(
        work.finally(() => bar.clear()),
        (advice, isWritten) => {
          console.log(flags.json ? JSON.stringify(advice, null, 2) : advice.text.join("\n"));
          if (flags.out !== undefined && isWritten)
            console.error(`\nThe recommended scenario and the report are in ${flags.out}.`);
        },
      );
    });
}
