// Only the definitions of the commands are loaded here. Each loads what it needs when it is run.

import { createRequire } from "node:module";
import { Command } from "commander";
import { adviseCommand } from "./advise.js";
import { agentCommand } from "./agent.js";
import { checkCommand } from "./check.js";
import { coordinatorCommand } from "./coordinator.js";
import { dataCommand } from "./data.js";
import { explainCommand } from "./explain.js";
import { initCommand } from "./init.js";
import { inspectCommand } from "./inspect.js";
import { listCommand } from "./list.js";
import { liveCommand } from "./live.js";
import { mergeCommand } from "./merge.js";
import { plotCommand } from "./plot.js";
import { reproduceCommand } from "./reproduce.js";
import { runCommand } from "./run.js";
import { sweepCommand } from "./sweep.js";

/** The whole command line. Its help texts are also the manual's tables of commands and flags. */
export function defineCommands(): Command {
  const program = new Command("cachefed")
    .description("Simulates Named Data Networking caching within and between ISPs.")
    .version(createRequire(import.meta.url)("cachefed/package.json").version)
    .addHelpText("after", "\nTry:  cachefed run sharing --out out")
    .exitOverride();
  for (const define of [
    initCommand,
    runCommand,
    liveCommand,
    sweepCommand,
    mergeCommand,
    plotCommand,
    adviseCommand,
    reproduceCommand,
    coordinatorCommand,
    agentCommand,
    checkCommand,
    explainCommand,
    inspectCommand,
    listCommand,
    dataCommand,
  ])
    define(program);
  return program;
}
