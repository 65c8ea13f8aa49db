import type { Command } from "commander";
import { focusOption, noReportOption, warn } from "./options.js";

export function mergeCommand(program: Command): void {
  program
    .command("merge")
    .description("make a sweep's tables and report from its shards")
    .argument("<dirs...>", "the folder that all shards wrote into, or one folder for each")
    .option("--out <dir>", "collect the runs and write the results in this folder (default: the first folder)")
    .addOption(focusOption())
    .addOption(noReportOption())
    .action(
      async (folders: string[], { out = folders[0], report, isp }: { out?: string; report: boolean; isp?: string }) => {
        const [{ merge }, { printSweep }] = await Promise.all([import("../api/merge.js"), import("./sweep-table.js")]);
        await printSweep(merge(folders, { out, report, isp, onWarning: warn }), { out, isp });
      },
    );
}
