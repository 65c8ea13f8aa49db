import { once } from "node:events";
import type { Command } from "commander";
import type { LiveOptions } from "../api/live.js";
import { portNumber } from "./agent.js";
import { printAnyway } from "./failure.js";
import { interruptible } from "./interruption.js";
import { type ScenarioFlags, scenarioCommand, scenarioOptions, warn } from "./options.js";
import { resultsTable } from "./results-table.js";

type Flags = ScenarioFlags &
  Pick<LiveOptions, "host" | "port" | "cert" | "key" | "speed" | "paused" | "lobby" | "players" | "out"> & {
    local?: string[];
    agentPort?: number;
  };

export function liveCommand(program: Command): void {
  scenarioCommand(program, "live", "run a scenario at a pace, for people to watch and steer in their browsers")
    .option("--host <address>", "serve the page at this address; 0.0.0.0 lets other machines join (default: 127.0.0.1)")
    .option("--port <n>", "serve it on this port (default: any that is free)", portNumber)
    .option("--cert <file>", "with --key, serve the page over HTTPS with this certificate (PEM)")
    .option("--key <file>", "the certificate's private key (PEM)")
    .option("--speed <n>", "simulated seconds for each second, or unpaced (default: 1)", (text) => Number(text) || text)
    .option("--paused", "wait after the warm-up, until the host resumes")
    .option("--lobby", "let people join by a short code and choose their ISPs, as a match does unasked")
    .option("--no-lobby", "start a match at once, with bots for the ISPs whose links nobody opens")
    .option("--players <n>", "in a match, how many ISPs there are, from 2 to 32", (text) => Number(text) || text)
    .option("--out <dir>", "write results.json and the other result files here when the run ends")
    .option(
      "--local <seats>",
      "run only these ISPs here (with commas, or all), and print a command for each other agent",
      (text) => text.split(","),
    )
    .option("--agent-port <n>", "the port for those agents (default: any that is free)", portNumber)
    .action(async (scenario: string, flags: Flags) => {
      const { live } = await import("../api/live.js");
      const { host, port, cert, key, speed, paused, lobby, players, out, local } = flags;
      const seats = local && { local, listen: host, port: flags.agentPort, onCommands: console.log };
      const run = await live(scenario, {
        ...(await scenarioOptions(flags)),
        host,
        port,
        cert,
        key,
        speed,
        paused,
        lobby,
        players,
        out,
        seats,
        onNews: console.error,
      });
      await interruptible({ lastWords: "The run is abandoned.", isPatient: true }, async (signal) => {
        const interrupted = once(signal, "abort").then(run.finish);
        const width = Math.max(...run.links.map(({ label }) => label.length));
        console.log(run.links.map(({ label, url }) => `${label.padEnd(width)}  ${url}`).join("\n"));
        const next = run.door ? `It shows the code for the others, who go to ${run.door.url}` : "Hand out the others.";
        console.error(
          `\nOpen the host's link in a browser. ${next}\nCtrl-C finishes the run; a second one abandons it.`,
        );
        if (run.door && host === undefined)
          warn("Only this machine can reach that address. For a class, add --host 0.0.0.0.");
        await printAnyway(run.finished, ({ results }) => console.log(`\n${resultsTable(results)}`));
        if (out !== undefined) console.error(`\nThe results are in ${out}.`);
        if (!signal.aborted) console.error("\nThe run has finished. Its page and downloads stay until Ctrl-C.");
        await interrupted;
      }).finally(run.close);
    });
}
