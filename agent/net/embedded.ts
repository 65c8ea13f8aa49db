import { setImmediate } from "node:timers/promises";
import type { Execution, RunControl } from "../../shared/net/execution.js";
import type { AgentPlan } from "../../shared/plan.js";
import { TO_THE_END } from "../../shared/stops.js";
import type { Registry } from "../registry.js";
import { Simulation } from "../simulation.js";
import { runRounds } from "../sync/rounds.js";
import { usageOfProcess } from "./usage.js";

/** Runs the only agent of a run in this process. */
export async function runEmbedded(plan: AgentPlan, registry: Registry, control: RunControl): Promise<Execution> {
  const simulation = new Simulation(plan, registry);
  const start = performance.now();
  const report = await runRounds(simulation, plan, {
    send: () => {},
    receive: async () => new Map(),
    stop: async (stop) => control.onStop?.(stop) ?? TO_THE_END,
    fetchTraceBlock: async (isp, block) => control.readTraceBlock(isp, block),
    breathe: async (progress) => {
      control.onProgress(0, progress);
      await setImmediate();
      control.signal?.throwIfAborted();
    },
  });
  return { reports: [report], usages: [usageOfProcess(0)], simulateSeconds: (performance.now() - start) / 1000 };
}
