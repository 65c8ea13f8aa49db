import type { Command } from "commander";
import type { AdviseOptions } from "../api/advise.js";
import { printAnyway } from "./failure.js";
import { aboutKeptRuns, interruptible } from "./interruption.js";
import { type ScenarioFlags, scenarioOptions, studyCommand, warn, wholeNumber } from "./options.js";

type AdviseFlags = ScenarioFlags & Omit<AdviseOptions, "set" | "seed">;

export function adviseCommand(program: Command): void {
  studyCommand(program, "advise", "find the caches and the partners that cost one ISP least")
    .requiredOption("--isp <name>", "minimise the monthly cost of this ISP (required)")
    .option(
      "--vary <list>",
      "change only some of size,where,policy,partners; policy includes the scheme (default: all four)",
      (list) => list.split(",").map((each) => each.trim()),
    )
    .option("--max-delay <time>", "keep the mean delay of the ISP's consumers within this time, such as 40ms")
    .option("--budget <amount>", "spend at most this much a month on caches", (text) =>
      text.trim() ? Number(text) : Number.NaN,
    )
    .option(
      "--candidates <n>",
      "start no further step of the search after this many choices (default: 100)",
      wholeNumber,
    )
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
