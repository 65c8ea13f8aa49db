import type { Command } from "commander";
import type { CoordinateOptions } from "../api/coordinate.js";
import { portNumber } from "./agent.js";
import { type RunFlags, runLike, showRun } from "./run.js";

type Flags = RunFlags & Pick<CoordinateOptions, "port" | "url" | "cert" | "key" | "local" | "commands">;

export function coordinatorCommand(program: Command): void {
  runLike(program, "coordinator", "run a scenario on agents that others start, each with a command printed here")
    .option("--listen <address>", "let agents on other machines in (default: 127.0.0.1)")
    .option("--port <n>", "the port for agents (default: any that is free)", portNumber)
    .option("--url <url>", "what the commands tell agents to dial, if that is another address")
    .option("--cert <file>", "serve wss with this certificate")
    .option("--key <file>", "the certificate's private key")
    .option("--local <seats>", "fill these here: ISPs or seats' numbers, with commas, or all", (text) =>
      text.split(","),
    )
    .option("--commands <file>", "write the commands to a file that only you can read, instead of printing them")
    .action(async (scenario: string | undefined, flags: Flags) => {
      const { coordinate } = await import("../api/coordinate.js");
      const { port, url, cert, key, local, commands } = flags;
      const onCommands = (text: string): void => console.log(text);
      await showRun(flags, (options) =>
        coordinate(scenario, { ...options, port, url, cert, key, local, commands, onCommands }),
      );
    });
}
