#!/usr/bin/env node
// Only the definitions of the commands are loaded here. Each loads what it needs when it is run.
import { createRequire } from "node:module";
import { Command } from "commander";
import { agentCommand } from "./agent.js";
import { checkCommand } from "./check.js";
import { coordinatorCommand } from "./coordinator.js";
import { dataCommand } from "./data.js";
import { exitCodeFor } from "./failure.js";
import { inspectCommand } from "./inspect.js";
import { listCommand } from "./list.js";
import { liveCommand } from "./live.js";
import { mergeCommand } from "./merge.js";
import { reproduceCommand } from "./reproduce.js";
import { runCommand } from "./run.js";
import { sweepCommand } from "./sweep.js";

const program = new Command("cachefed")
  .description("Simulates Named Data Networking caching within and between ISPs.")
  .version(createRequire(import.meta.url)("cachefed/package.json").version)
  .addHelpText("after", "\nTry:  cachefed run sharing --out out")
  .exitOverride();
for (const define of [
  runCommand,
  liveCommand,
  sweepCommand,
  mergeCommand,
  reproduceCommand,
  coordinatorCommand,
  agentCommand,
  checkCommand,
  inspectCommand,
  listCommand,
  dataCommand,
])
  define(program);

// A reader that has seen enough, such as `head`, is no failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) => process.exit(error.code === "EPIPE" ? 0 : 1));

try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = exitCodeFor(error);
}
