import type { Command } from "commander";
import { warn } from "./options.js";

export function mergeCommand(program: Command): void {
  program
    .command("merge")
    .description("make a sweep's tables and report from its shards")
    .argument("<dirs...>", "the folder that the shards shared, or the folder of each")
    .option("--out <dir>", "bring the runs together here (default: the first folder)")
    .option("--isp <name>", "make the table and the report about this ISP alone")
    .option("--no-report", "leave out report.html and the plots")
    .action(
      async (folders: string[], { out = folders[0], report, isp }: { out?: string; report: boolean; isp?: string }) => {
        const [{ merge }, { printSweep }] = await Promise.all([import("../api/merge.js"), import("./sweep-table.js")]);
        await printSweep(merge(folders, { out, report, isp, onWarning: warn }), { out, isp });
      },
    );
}
