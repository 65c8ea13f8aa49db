import { join } from "node:path";
import { type Command, Option } from "commander";
import type { Reproduction } from "../coordinator/study/reproduce/reproduction.js";
import { formatCount, plural } from "../shared/base/units.js";
import { printAnyway } from "./failure.js";
import { aboutKeptRuns, interruptible } from "./interruption.js";
import { jobsOption, warn, wholeNumber } from "./options.js";
import { table } from "./table.js";

interface ReproduceFlags {
  out?: string;
  full?: boolean;
  quick?: boolean;
  replications?: number;
  jobs?: number;
  seed?: number;
}

async function print(reproduction: Reproduction): Promise<void> {
  const { answerOf, comparisonTable, detailsOf, factsOf } = await import(
    "../coordinator/study/reproduce/reproduction.js"
  );
  const { citation, assumptions } = reproduction;
  const { rows, causes } = comparisonTable(reproduction);
  const parts = [
    `${citation}\n(${factsOf(reproduction)})`,
    table(rows, 4),
    causes.join("\n"),
    ...detailsOf(reproduction).map(({ heading, rows, textColumns }) => `${heading}:\n${table(rows, textColumns)}`),
    assumptions.map((assumption) => `- ${assumption}`).join("\n"),
    answerOf(reproduction),
  ];
  console.log(parts.filter(Boolean).join("\n\n"));
}

export function reproduceCommand(program: Command): void {
  program
    .command("reproduce")
    .description("run a paper's experiment, and show the published figures beside Cachefed's")
    .argument("[name]", "deflection, probabilistic, plbc, cs-era or sharing; without one, they are listed")
    .option(
      "--out <dir>",
      "write the report and the table into this folder, and keep finished runs there (default: out/reproduce/NAME)",
    )
    .option("--full", "run at the paper's scale, which can take hours")
    .addOption(new Option("--quick", "run for a few seconds, only to see that it works").conflicts("full"))
    .option(
      "--replications <n>",
      "run each case with this many seeds (default: depends on the paper and the scale)",
      wholeNumber,
    )
    .addOption(jobsOption())
    .option("--seed <n>", "start the replications from this seed", wholeNumber)
    .action(async (name: string | undefined, flags: ReproduceFlags) => {
      const { reproduce, reproductions } = await import("../api/reproduce.js");
      if (name === undefined) {
        for (const paper of await reproductions())
          console.log(`${paper.name}\n  ${paper.summary}\n  ${paper.citation}`);
        return;
      }
      const { out = join("out", "reproduce", name) } = flags;
      const bar = new (await import("./progress-bar.js")).ProgressBar();
      const running = interruptible({ lastWords: aboutKeptRuns(out) }, (signal) =>
        reproduce(name, {
          ...{ ...flags, out, signal, onWarning: warn },
          scale: flags.full ? "full" : flags.quick ? "quick" : "default",
          onProgress({ experiment, place, of, stage, fraction, ended, runs }) {
            const detail = `${experiment} (${place} of ${of}): ${formatCount(ended)} of ${plural(runs, "run")}`;
            if (stage === "running") bar.update(fraction, detail);
          },
        }),
      ).finally(() => bar.clear());
      await printAnyway(running, async (reproduction, isWritten) => {
        await print(reproduction);
        const where = isWritten ? ` The plots are in ${join(out, "report.html")}.` : "";
        console.error(`\n${plural(reproduction.simulated, "run")} simulated.${where}`);
      });
    });
}
