import { conduct, type RunOptions } from "./running/conduct.js";
import type { RunOutput } from "./running/output.js";
import type { ScenarioSource } from "./running/prepare.js";

/** Simulates a scenario. Rejects with an `InputError` if the input is wrong, and a `RunError` if an agent fails or `out` cannot be written. */
export function run(source: ScenarioSource | undefined, options: RunOptions = {}): Promise<RunOutput> {
  return conduct(source, options, undefined);
}
