import { type Command, InvalidArgumentError, Option } from "commander";
import type { ScenarioOptions } from "../api/prepare.js";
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
  return new Option("--plugin <file>", "load policies from a TypeScript or JavaScript file (repeatable)").argParser(
    repeated,
  );
}

/** A command that takes a scenario, and the flags that change it. */
export function scenarioReader(program: Command, name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .argument("<scenario>", "a YAML or JSON file, or a bundled scenario's name")
    .option("--seed <n>", "replace the scenario's seed", wholeNumber)
    .option("--set <path=value>", "change a value, such as defaults.cache.size=100 (repeatable)", repeated)
    .addOption(pluginOption());
}

/** The same, for a command that has a choice of agents. */
export function scenarioCommand(program: Command, name: string, description: string): Command {
  return scenarioReader(program, name, description).option(
    "--agents <n>",
    "agent processes; 0 runs in this one (default: one for each ISP; for a long run, the fastest number)",
    wholeNumber,
  );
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
