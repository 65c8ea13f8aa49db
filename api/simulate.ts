import { join, resolve } from "node:path";
import { runEmbedded } from "../agent/net/embedded.js";
import { PACKAGE_ROOT } from "../coordinator/package-root.js";
import { mergeResults } from "../coordinator/results/merge.js";
import { warningsAbout } from "../coordinator/results/warnings.js";
import { type Progress, progressTracker } from "../coordinator/run/progress.js";
import { adviceOnAgents, runInfo } from "../coordinator/run/run-info.js";
import { InputError } from "../shared/errors.js";
import type { Execution, RunControl } from "../shared/net/execution.js";
import type { Results, RunInfo } from "../shared/results.js";
import type { Prepared, ScenarioOptions } from "./prepare.js";

const AGENT_PROGRAM = join(PACKAGE_ROOT, "dist", "api", "agent-process.js");

export interface SimulateOptions extends ScenarioOptions {
  onProgress?: ((progress: Progress) => void) | undefined;
  /** Stops the run and its agents. `run` then rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
}

/** Runs what has been prepared, and merges its results. */
export async function simulate(
  prepared: Prepared,
  options: SimulateOptions,
): Promise<{ results: Results; run: RunInfo }> {
  const { world, plans, warn, setUpSeconds } = prepared;
  const start = performance.now();
  const execution = await execute(prepared, options);
  const results = mergeResults(world, execution.reports);
  const run = runInfo(world.name, plans, execution, setUpSeconds + (performance.now() - start) / 1000);
  for (const warning of [...warningsAbout(results, world), adviceOnAgents(run)]) if (warning) warn(warning);
  return { results, run };
}

async function execute({ world, plans, registry }: Prepared, options: SimulateOptions): Promise<Execution> {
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
