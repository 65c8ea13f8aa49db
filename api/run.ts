import { join, resolve } from "node:path";
import { runEmbedded } from "../agent/net/embedded.js";
import { PACKAGE_ROOT } from "../coordinator/package-root.js";
import { RESOLVED_SCENARIO, RESULT_FILES } from "../coordinator/results/files.js";
import { checkFolder, writeFolder } from "../coordinator/results/folder.js";
import { mergeResults } from "../coordinator/results/merge.js";
import { warningsAbout } from "../coordinator/results/warnings.js";
import { type Progress, progressTracker } from "../coordinator/run/progress.js";
import { adviceOnAgents, runInfo } from "../coordinator/run/run-info.js";
import { resolvedScenario } from "../coordinator/scenario/resolved.js";
import { closeWorld } from "../coordinator/world/world.js";
import { InputError } from "../shared/errors.js";
import type { Execution, RunControl } from "../shared/net/execution.js";
import type { Results, RunInfo } from "../shared/results.js";
import { type Prepared, prepare, type ScenarioOptions, type ScenarioSource } from "./prepare.js";

const AGENT_PROGRAM = join(PACKAGE_ROOT, "dist", "api", "agent-process.js");

export interface RunOptions extends ScenarioOptions {
  /** A folder for the result files. Without one, nothing is written. */
  out?: string | undefined;
  onProgress?: ((progress: Progress) => void) | undefined;
  /** Stops the run and its agents. `run` then rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
}

export interface RunOutput {
  /** What `results.json` holds. */
  results: Results;
  /** What `run.json` holds. */
  run: RunInfo;
  warnings: string[];
}

/** Simulates a scenario. Rejects with an `InputError` if the input is wrong, and a `RunError` if an agent fails. */
export async function run(source: ScenarioSource, options: RunOptions = {}): Promise<RunOutput> {
  const start = performance.now();
  const prepared = await prepare(source, options);
  const { world, plans, document, warn } = prepared;
  const { out } = options;
  try {
    if (out !== undefined) checkFolder(out, [RESOLVED_SCENARIO, ...Object.keys(RESULT_FILES)], prepared.inputs);
    const execution = await execute(prepared, options);
    const results = mergeResults(world, execution.reports);
    const info = runInfo(world.name, plans, execution, (performance.now() - start) / 1000);
    warningsAbout(results, world).forEach(warn);
    const advice = adviceOnAgents(info);
    if (advice) warn(advice);
    if (out !== undefined) {
      writeFolder(out, [
        [RESOLVED_SCENARIO, resolvedScenario(document, world.name, results.seed, out)],
        ...Object.entries(RESULT_FILES).map(([name, make]): [string, string] => [name, make(results, info)]),
      ]);
    }
    return { results, run: info, warnings: [...prepared.warnings] };
  } finally {
    closeWorld(world);
  }
}

async function execute({ world, plans, registry }: Prepared, options: RunOptions): Promise<Execution> {
  const control: RunControl = {
    readTraceBlock: (isp, block) => world.isps[isp]!.trace!.readBlock(block),
    onProgress: progressTracker(world, plans.length, options.onProgress),
    signal: options.signal,
  };
  options.signal?.throwIfAborted();
  if (options.agents === 0) return runEmbedded(plans[0]!, registry, control);
  const plugins = (options.plugins ?? []).map((plugin) => {
    if (typeof plugin === "string") return resolve(plugin);
    throw new InputError(
      `plugins: "${plugin.name}" cannot be sent to an agent. Give its file's path, or use agents: 0.`,
    );
  });
  const { runDistributed } = await import("../coordinator/run/distributed.js");
  return runDistributed(
    plans,
    (url, seat) => [AGENT_PROGRAM, url, String(seat), String(plans.length), ...plugins],
    control,
  );
}
