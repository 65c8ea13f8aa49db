import { type Command, InvalidArgumentError, Option } from "commander";
import type { ScenarioOptions } from "../api/running/prepare.js";
import { NS_PER_SECOND, parseQuantity, TIME_UNITS } from "../shared/base/units.js";

export interface ScenarioFlags {
  seed?: number;
  set?: string[];
  agents?: number;
  plugin?: string[];
  json?: boolean;
}

export function wholeNumber(text: string): number {
  if (!/^-?\d{1,15}$/.test(text)) throw new InvalidArgumentError("Expected a whole number.");
  return Number(text);
}

export function seconds(text: string): number {
  const ns = text === "0" ? 0 : parseQuantity(text, TIME_UNITS);
  if (ns === undefined) throw new InvalidArgumentError("Expected a time with its unit, such as 500ms or 10min.");
  return ns / NS_PER_SECOND;
}

export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function pluginOption(): Option {
  return new Option(
    "--plugin <file>",
    "load your own policies from a TypeScript or JavaScript file (repeatable)",
  ).argParser(repeated);
}

export function noReportOption(): Option {
  return new Option("--no-report", "do not write report.html and the plots");
}

export function jobsOption(): Option {
  return new Option("--jobs <n>", "do this many runs at a time (default: one for each core)").argParser(wholeNumber);
}

export function focusOption(): Option {
  return new Option("--isp <name>", "give the figures of this ISP, in place of all ISPs together");
}

/** A command that takes a scenario, and the flags that change it. */
export function scenarioReader(program: Command, name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .argument("<scenario>", "a YAML or JSON file, a folder that holds scenario.yaml, or a bundled scenario's name")
    .option("--seed <n>", "replace the scenario's seed", wholeNumber)
    .option(
      "--set <path=value>",
      "change one value of the scenario, such as defaults.cache.size=100; null removes the key (repeatable)",
      repeated,
    )
    .addOption(pluginOption());
}

/** The same, for a command that has a choice of agents. */
export function scenarioCommand(program: Command, name: string, description: string): Command {
  return scenarioReader(program, name, description).option(
    "--agents <n>",
    "divide the routers among this many processes, up to 256; 0 starts none (default: one for each ISP, or the fastest number for a long run)",
    wholeNumber,
  );
}

/** The same, for a command that does many runs and keeps them. */
export function studyCommand(program: Command, name: string, description: string): Command {
  return scenarioReader(program, name, description)
    .option("--out <dir>", "write the results and the report into this folder, and keep finished runs there for reuse")
    .addOption(jobsOption())
    .addOption(noReportOption());
}

export function warn(warning: string): void {
  console.error(`note: ${warning}`);
}

export async function scenarioOptions({ seed, set = [], agents, plugin }: ScenarioFlags): Promise<ScenarioOptions> {
  const { parseAssignment } = await import("../coordinator/input/scenario/overrides.js");
  const values: Record<string, unknown> = {};
  for (const [path, value] of set.map(parseAssignment)) {
    // They apply in order, so a path that is set again moves to the end.
    delete values[path];
    values[path] = value;
  }
  return { seed, agents, plugins: plugin, set: values, onWarning: warn };
}
