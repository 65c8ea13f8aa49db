import { type Command, InvalidArgumentError } from "commander";
import type { JoinOptions } from "../api/join.js";
import { printAnyway } from "./failure.js";
import { pluginOption, warn, wholeNumber } from "./options.js";

export function portNumber(text: string): number {
  const port = wholeNumber(text);
  if (port < 1 || port > 65_535) throw new InvalidArgumentError("Expected a port, from 1 to 65535.");
  return port;
}

export function agentCommand(program: Command): void {
  program
    .command("agent")
    .description("take a seat in a coordinator's run")
    .argument("<url>", "as the coordinator printed it; the token goes in CACHEFED_TOKEN")
    .option("--token-file <file>", "read the token from this file instead")
    .option("--isp <file>", "a private ISP's topology, caches and demand")
    .option("--out <dir>", "write that ISP's own results and report here")
    .addOption(pluginOption())
    .option("--ca <file>", "trust this certificate for wss, in place of the system's")
    .option("--listen <address>", "let agents on other machines dial this one")
    .option("--port <n>", "the port for that (default: any that is free)", portNumber)
    .option("--public-port <n>", "the port that leads to it from outside, if that is another", portNumber)
    .option("--relay", "send everything through the coordinator")
    .option("--checkpoints <dir>", "keep checkpoints here until the run is done", "cachefed-checkpoints")
    .action(async (url: string, flags: Omit<JoinOptions, "note"> & { plugin?: string[] }) => {
      const [{ join }, { resultsTable, savingsTable }] = await Promise.all([
        import("../api/join.js"),
        import("./results-table.js"),
      ]);
      await printAnyway(join(url, { ...flags, plugins: flags.plugin, note: warn }), (own, isWritten) => {
        if (own) console.log(resultsTable(own.results));
        if (own?.baseline) console.log(`\n${savingsTable(own.results, own.baseline)}`);
        const where = own && isWritten && flags.out !== undefined ? ` This ISP's own are in ${flags.out}.` : "";
        console.error(`The run is done. The coordinator has the results.${where}`);
      });
    });
}
