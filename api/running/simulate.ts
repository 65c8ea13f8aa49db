import { runEmbedded } from "../../agent/host/embedded.js";
import { mergeResults } from "../../coordinator/results/merge.js";
import { notesOn } from "../../coordinator/results/notes/index.js";
import { settlementOf } from "../../coordinator/results/own-results.js";
import { type Progress, progressTracker } from "../../coordinator/run/progress.js";
import type { Pacer } from "../../coordinator/run/recovery/pacer.js";
import { adviceOnAgents, runInfo } from "../../coordinator/run/run-info.js";
import { settleMeasuring } from "../../coordinator/world/measuring.js";
import { InputError } from "../../shared/base/errors.js";
import type { Execution, RunControl } from "../../shared/net/execution.js";
import { isPrivate } from "../../shared/plan/agent-plan.js";
import type { Results, RunInfo } from "../../shared/results/results.js";
import type { Hosts } from "./hosting.js";
import type { Prepared } from "./prepare.js";

/** How a caller follows a run, and stops it. */
export interface ControlOptions {
  onProgress?: ((progress: Progress) => void) | undefined;
  /** Hears what happens to agents and checkpoints. Unlike a warning, that says nothing about the results. */
  onNews?: ((line: string) => void) | undefined;
  /** Decides the stops. There are then no checkpoints. */
  onStop?: RunControl["onStop"];
  /** Stops the run and its agents. `run` then rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
}

/** The same, with what only the product's own commands ask for. */
export interface Control extends ControlOptions {
  pacer?: Pacer | undefined;
  keepRows?: RunControl["keepRows"];
}

export interface Simulated {
  results: Results;
  run: RunInfo;
  /** With guests, it must be called. */
  dismiss?: ((failure: string | undefined, hasBaseline?: boolean) => Promise<void>) | undefined;
}

/** Runs what has been prepared, and merges its results. */
export async function simulate(prepared: Prepared, control: Control, hosts: Hosts = {}): Promise<Simulated> {
  const { world, plans, registry, warn, setUpSeconds } = prepared;
  const start = performance.now();
  const execution = await execute(prepared, control, hosts);
  try {
    const results = mergeResults(world, execution.tallies);
    const wallSeconds = setUpSeconds + (performance.now() - start) / 1000;
    const run = runInfo(world.name, plans, execution, wallSeconds, control.pacer);
    // Whoever shares a run with other operators cannot take the advice, and agents that are paced wait by design.
    const advice = hosts.guests || control.onStop ? undefined : adviceOnAgents(run);
    for (const note of notesOn({ results, world, tallies: execution.tallies, policies: registry })) warn(note);
    if (advice) warn(advice);
    if (results.undisclosedCosts) {
      warn(
        `The bills and monthly costs are partial: they leave out what ${results.undisclosedCosts.join(", ")} paid for their own transit and caches. A private ISP can add that with disclose: [costs] in its file.`,
      );
    }
    const dismiss = async (failure: string | undefined, hasBaseline = false): Promise<void> =>
      execution.dismiss?.(failure, (plan) => ({
        hasBaseline,
        ...(isPrivate(plan) && {
          settlement: settlementOf(world, execution.tallies, results, plan.shares[0]!.isp.index),
        }),
      }));
    return { results, run, dismiss };
  } catch (error) {
    await execution.dismiss?.("What the agents counted could not be merged.");
    throw error;
  }
}

async function execute(
  prepared: Prepared,
  { onProgress, onStop, pacer, keepRows, onNews, signal }: Control,
  hosts: Hosts,
): Promise<Execution> {
  const { world, plans, registry } = prepared;
  const control: RunControl = {
    readTraceBlock: (isp, block) => world.isps[isp]!.trace!.readBlock(block),
    settleMeasuring: (firstRequestsNs) => settleMeasuring(world, firstRequestsNs),
    onProgress: progressTracker(world, plans.length, onProgress),
    ...(onStop ? { onStop } : { checkpointing: pacer }),
    keepRows,
    onNews,
    signal,
  };
  signal?.throwIfAborted();
  if (hosts.listen !== undefined && !hosts.slurm && !hosts.guests)
    throw new InputError('--listen goes with --slurm. For agents that others start, use "cachefed coordinator".');
  if (prepared.isEmbedded) {
    if (hosts.slurm || hosts.guests)
      throw new InputError(
        "agents: 0 starts no agent, but a run with a coordinator or on Slurm needs them. Ask for one or more.",
      );
    return runEmbedded(plans[0]!, registry, control);
  }
  const [{ runDistributed }, { hostingFor }] = await Promise.all([
    import("../../coordinator/run/distributed.js"),
    import("./hosting.js"),
  ]);
  return runDistributed(plans, hostingFor(prepared, hosts, control.checkpointing?.folder), control);
}
