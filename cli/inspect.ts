import type { Command } from "commander";
import { printable } from "../shared/net/codec.js";
import { repeated, warn } from "./options.js";
import { table } from "./table.js";

export function inspectCommand(program: Command): void {
  program
    .command("inspect")
    .description("describe a topology file, a dataset or a trace")
    .argument("<file>", "the file, or a dataset's name")
    .option("--format <name>", "read the file in this format (default: detected from its content)")
    .option("--log-format <line>", "read a log by its server's format line, in single quotes (default: detected)")
    .option(
      "--set <key=value>",
      "say how to read a trace or a table of links, such as columns.object=lbn (repeatable)",
      repeated,
    )
    .option("--json", "print the description as JSON")
    .action(async (file: string, flags: { format?: string; logFormat?: string; set?: string[]; json?: boolean }) => {
      const { inspect } = await import("../api/inspect.js");
      const { parseAssignment, parsePath, setValue } = await import("../coordinator/input/scenario/overrides.js");
      const options: Record<string, unknown> = flags.format === undefined ? {} : { format: flags.format };
      if (flags.logFormat !== undefined) options.logFormat = flags.logFormat;
      for (const [path, value] of (flags.set ?? []).map(parseAssignment)) setValue(options, parsePath(path), value);
      const summary = await inspect(file, options);
      const { notes, firstRequests = [], ...facts } = { firstRequests: undefined, ...summary };
      const rows = Object.entries(facts).flatMap(([key, value]) =>
        value === undefined ? [] : [[key, inWords(value)]],
      );
      console.log(flags.json ? JSON.stringify(summary, null, 2) : table(rows, 2));
      if (flags.json) return;
      for (const { line, ...roles } of firstRequests) {
        const cells = Object.entries(roles).map(([role, value]) => [`  ${role}`, printable(String(value))]);
        console.log(`\nThe request in line ${line}:\n${table(cells, 2)}`);
      }
      notes.forEach(warn);
    });
}

function inWords(value: unknown): string {
  if (typeof value !== "object" || value === null) return String(value);
  const parts = Array.isArray(value) ? value : Object.entries(value).map(([key, item]) => `${key}: ${inWords(item)}`);
  return parts.join(", ") || "none";
}
