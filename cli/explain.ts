import { type Command, Option } from "commander";
import { formatTime } from "../shared/base/units.js";
import { FIRST_FAILURE, OUTCOMES } from "../shared/results/rows.js";
import { type ScenarioFlags, scenarioOptions, scenarioReader, seconds, wholeNumber } from "./options.js";
import { table } from "./table.js";

type ExplainFlags = ScenarioFlags & { router?: string; object?: string; from?: number; outcome?: string; nth?: number };

export function explainCommand(program: Command): void {
  scenarioReader(program, "explain", "tell what happened to one request, hop by hop")
    .option("--router <name>", "choose a request made at this router or in this ISP")
    .option("--object <object>", "choose a request for this object")
    .option(
      "--from <time>",
      "choose a request made at or after this simulated time (default: the end of the warm-up)",
      seconds,
    )
    .addOption(
      new Option("--outcome <outcome>", "choose a request with this outcome").choices([
        ...OUTCOMES.slice(0, FIRST_FAILURE),
        "failed",
      ]),
    )
    .option("--nth <n>", "take the nth request that fits (default: the first)", wholeNumber)
    .action(async (scenario: string, flags: ExplainFlags) => {
      const { explain } = await import("../api/explaining/explain.js");
      const { router, object, from: fromSeconds, outcome, nth } = flags;
      const options = { ...(await scenarioOptions(flags)), router, object, fromSeconds, outcome, nth };
      const { opening, steps, ending } = await explain(scenario, options);
      const rows = steps.map(({ afterNs, router, text }) => [`+${formatTime(afterNs)}`, router, text]);
      console.log([opening, table(rows, 3), ending].filter(Boolean).join("\n\n"));
    });
}
