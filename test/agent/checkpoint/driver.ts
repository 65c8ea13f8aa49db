import { restoreSimulation, saveSimulation } from "../../../agent/checkpoint/snapshot/snapshot.js";
import { Simulation } from "../../../agent/simulation.js";
import { Inbox } from "../../../agent/sync/inbox.js";
import { runRounds } from "../../../agent/sync/rounds.js";
import { prepare } from "../../../api/running/prepare.js";
import { mergeResults } from "../../../coordinator/results/merge.js";
import { closeWorld } from "../../../coordinator/world/world.js";
import { neighboursOf } from "../../../shared/plan/agent-plan.js";

class Interruption {}

/** Runs the simulations to the end, which gives their tallies, or else to a stop at `untilNs`. */
async function runUntil(simulations, untilNs, readTrace, keepRows) {
  const inboxes = simulations.map(({ plan }) => new Inbox(neighboursOf(plan)));
  const runOne = (simulation, self) =>
    runRounds(simulation, {
      send: (to, batch) => inboxes[to].deliver(self, structuredClone({ ...batch, packets: batch.packets.slice() })),
      receive: (from) => inboxes[self].receive(from),
      fetchTraceBlock: readTrace,
      keepRows: async (batch) => keepRows(self, batch),
      breathe: async () => {},
      async stop({ atNs }) {
        if (atNs === untilNs) throw new Interruption();
        return { untilNs };
      },
    }).catch((error) => {
      if (!(error instanceof Interruption)) throw error;
    });
  return Promise.all(simulations.map(runOne));
}

/**
 * Runs a scenario on agents in this process. At each of the stops, every agent is saved and replaced by a restored one,
 * which is given a copy of its plan, as an agent in a new process would be.
 */
export async function simulateWithRestores(
  scenario,
  stopsNs,
  {
    onSaved = (_bytes, _prepared) => {},
    tamper = (_) => {},
    keepRows = (..._) => {},
    onSimulations = (_) => {},
    onObject = undefined,
    ...options
  },
) {
  const prepared = await prepare(scenario, options, { onObject });
  tamper(prepared);
  const { world, plans, registry } = prepared;
  const readTrace = async (isp, block) => world.isps[isp].trace.readBlock(block);
  try {
    let simulations = plans.map((plan) => new Simulation(plan, registry));
    onSimulations(simulations);
    for (const stopNs of stopsNs) {
      await runUntil(simulations, stopNs, readTrace, keepRows);
      const saved = simulations.map((simulation) =>
        Buffer.concat(
          saveSimulation(simulation, (reason) => {
            throw new Error(reason);
          }),
        ),
      );
      await onSaved(saved, prepared);
      simulations = await Promise.all(
        saved.map((bytes, agent) => restoreSimulation(structuredClone(plans[agent]), registry, bytes, readTrace)),
      );
      onSimulations(simulations);
    }
    return mergeResults(world, await runUntil(simulations, Number.POSITIVE_INFINITY, readTrace, keepRows));
  } finally {
    closeWorld(world);
  }
}
