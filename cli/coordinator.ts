import type { Command } from "commander";
import type { CoordinateOptions } from "../api/operators/coordinate.js";
import { portNumber } from "./agent.js";
import { type RunFlags, runLike, showRun } from "./run.js";

type Flags = RunFlags & Pick<CoordinateOptions, "port" | "url" | "cert" | "key" | "local" | "commands">;

export function coordinatorCommand(program: Command): void {
  runLike(program, "coordinator", "run a scenario on agents that are started elsewhere, and print the command for each")
    .option(
      "--listen <address>",
      "listen for agents at this address; 0.0.0.0 admits other machines (default: 127.0.0.1)",
    )
    .option("--port <n>", "listen on this port (default: any that is free)", portNumber)
    .option("--url <url>", "put this address in the agents' commands, if they come through a proxy or a forwarded port")
    .option("--cert <file>", "with --key, encrypt the connections (wss) with this PEM certificate")
    .option("--key <file>", "read the certificate's private key from this PEM file")
    .option(
      "--local <seats>",
      'start these agents on this machine: a comma-separated list of ISPs or seat numbers, or "all" for all but private ISPs',
      (text) => text.split(","),
    )
    .option(
      "--commands <file>",
      "write the agents' commands to a file that only you can read, instead of printing them",
    )
    .action(async (scenario: string | undefined, flags: Flags) => {
      const { coordinate } = await import("../api/operators/coordinate.js");
      const { port, url, cert, key, local, commands } = flags;
      const onCommands = (text: string): void => console.log(text);
      await showRun(flags, (options) =>
        coordinate(scenario, { ...options, port, url, cert, key, local, commands, onCommands }),
      );
    });
}
