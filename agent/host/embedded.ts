import { setImmediate } from "node:timers/promises";
import type { Execution, RunControl } from "../../shared/net/execution.js";
import type { AgentPlan } from "../../shared/plan/agent-plan.js";
import { withEndOfTimers } from "../../shared/plan/end-of-timers.js";
import { TO_THE_END } from "../../shared/plan/stops.js";
import type { Checkpoints } from "../checkpoint/checkpoints.js";
import type { Registry } from "../contracts/registry.js";
import type { ReadTrace } from "../equipment/schemes.js";
import { Simulation } from "../simulation.js";
import type { Start } from "../sync/rounds.js";
import { runTuned } from "./tuning.js";
import { usageOfProcess } from "./usage.js";

/** Runs the only agent of a run in this process. */
export async function runEmbedded(plan: AgentPlan, registry: Registry, control: RunControl): Promise<Execution> {
  const { checkpointing } = control;
  const read: ReadTrace = async (isp, block) => control.readTraceBlock(isp, block);
  let checkpoints: Checkpoints | undefined;
  let begun: { simulation: Simulation; start?: Start } | undefined;
  if (checkpointing) {
    const place = { folder: checkpointing.folder, identity: checkpointing.runId, note: control.onNews ?? (() => {}) };
    checkpoints = new (await import("../checkpoint/checkpoints.js")).Checkpoints(plan, registry, place);
    while (!begun) begun = await checkpoints.start(checkpointing.chooseStart([await checkpoints.holdings()]), read);
  }
  const simulation = begun?.simulation ?? new Simulation(plan, registry);
  let roundsSoFar = 0;
  const grantAt = withEndOfTimers(plan.settings.durationNs, async (stop) => {
    if (!checkpointing) return control.onStop?.(stop) ?? TO_THE_END;
    const grant = await checkpointing.atStop(stop, async () => [
      await checkpoints!.save(simulation, { atNs: stop.atNs, rounds: roundsSoFar }),
    ]);
    checkpoints!.prune();
    return grant;
  });
  const startedAt = performance.now();
  const tally = await runTuned(
    simulation,
    {
      send: () => {},
      receive: async () => [],
      stop: (stop, rounds) => {
        roundsSoFar = rounds;
        return grantAt(stop);
      },
      fetchTraceBlock: read,
      keepRows: async (batch) => control.keepRows!(0, batch),
      breathe: async (progress) => {
        control.onProgress(0, progress);
        await setImmediate();
        control.signal?.throwIfAborted();
      },
    },
    begun?.start,
  );
  const simulateSeconds = (performance.now() - startedAt) / 1000;
  return { tallies: [tally], usages: [usageOfProcess(0)], simulateSeconds, recoveries: 0 };
}
