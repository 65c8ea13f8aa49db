import { type Command, InvalidArgumentError } from "commander";
import type { JoinOptions } from "../api/operators/join.js";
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
    .description("simulate one part of a coordinator's run")
    .argument("<url>", "the address that the coordinator printed; put the seat's token in CACHEFED_TOKEN")
    .option("--token-file <file>", "read the seat's token from this file, in place of CACHEFED_TOKEN")
    .option("--isp <file>", "read a private ISP's topology, caches and demand from this file")
    .option("--out <dir>", "with --isp, write that ISP's own results and report into this folder")
    .addOption(pluginOption())
    .option("--ca <file>", "trust this TLS certificate, in place of the system's")
    .option("--listen <address>", "accept direct connections from other agents at this address")
    .option("--port <n>", "with --listen, use this port (default: any that is free)", portNumber)
    .option("--public-port <n>", "tell other agents this port, if it is forwarded to --port", portNumber)
    .option("--relay", "send everything through the coordinator")
    .option("--checkpoints <dir>", "keep checkpoints in this folder until the run is done", "cachefed-checkpoints")
    .action(async (url: string, flags: Omit<JoinOptions, "note"> & { plugin?: string[] }) => {
      const [{ join }, { resultsTable, savingsTable }] = await Promise.all([
        import("../api/operators/join.js"),
        import("./results-table.js"),
      ]);
      await printAnyway(join(url, { ...flags, plugins: flags.plugin, note: warn }), (own, isWritten) => {
        if (own) console.log(resultsTable(own.results));
        if (own?.baseline) console.log(`\n${savingsTable(own.results, own.baseline)}`);
        const where = own && isWritten && flags.out !== undefined ? ` This ISP's own results are in ${flags.out}.` : "";
        console.error(`The run is done. The coordinator has the results.${where}`);
      });
    });
}
