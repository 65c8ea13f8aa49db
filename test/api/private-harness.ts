import { stringify } from "yaml";
import { OPEN_GATE, through } from "../../agent/net/gate.js";
import { Simulation } from "../../agent/simulation.js";
import { Inbox } from "../../agent/sync/inbox.js";
import { runRounds } from "../../agent/sync/rounds.js";
import { PrivateGate } from "../../api/operators/private-gate.js";
import { openPrivateIsp } from "../../api/operators/private-isp.js";
import { prepare } from "../../api/running/prepare.js";
import { mergeResults } from "../../coordinator/results/merge.js";
import { settleMeasuring } from "../../coordinator/world/measuring.js";
import { closeWorld } from "../../coordinator/world/world.js";
import { isPrivate, neighboursOf } from "../../shared/plan/agent-plan.js";
import { TO_THE_END } from "../../shared/plan/stops.js";
import { scratchFile } from "../support/scratch.js";

export function operatorFile(content) {
  return scratchFile("isp.yaml", typeof content === "string" ? content : stringify(content));
}

/**
 * Runs a scenario with private ISPs on agents in this process. `files` has each one's file, by its name.
 * `seen` is all that anyone but an operator gets to see: the plans, the batches between agents, and the tallies.
 */
export async function simulateWithOperators(scenario, files, agents = undefined, { recording, onRows } = {}) {
  const { world, plans, registry } = await prepare(scenario, { agents }, { hasGuests: true });
  if (recording) for (const plan of plans) plan.recording = recording;
  const inboxes = plans.map((plan) => new Inbox(neighboursOf(plan)));
  const seen = [plans];
  const insides = [];
  for (const given of plans.filter(isPrivate))
    insides[given.agent] = await openPrivateIsp(files[given.shares[0].isp.name], structuredClone(given), registry);
  const measuring = settleMeasuring(
    world,
    insides.flatMap(({ firstRequestNs }) => firstRequestNs),
  );
  const runAgent = async (given) => {
    const inside = insides[given.agent];
    const plan = inside?.plan ?? given;
    plan.settings.measuring = measuring;
    const gate = inside ? Object.assign(new PrivateGate(), { isp: inside }) : OPEN_GATE;
    try {
      const tally = await runRounds(new Simulation(plan, registry), {
        ...through(gate, {
          send(to, batch) {
            if (batch.extras.length > 0) seen.push(batch.extras);
            inboxes[to].deliver(plan.agent, structuredClone({ ...batch, packets: batch.packets.slice() }));
          },
          receive: (from) => inboxes[plan.agent].receive(from),
        }),
        fetchTraceBlock: async (isp, block) =>
          inside ? inside.readTraceBlock(isp, block) : world.isps[isp].trace.readBlock(block),
        stop: async () => TO_THE_END,
        keepRows: async (batch) => onRows(plan, batch),
        breathe: async () => {},
      });
      return structuredClone(gate.toCoordinator({ type: "done", tally, usage: {} }).tally);
    } finally {
      inside?.close();
    }
  };
  try {
    const tallies = await Promise.all(plans.map(runAgent));
    return { results: mergeResults(world, tallies), world, plans, tallies, seen: [...seen, tallies] };
  } finally {
    closeWorld(world);
  }
}
