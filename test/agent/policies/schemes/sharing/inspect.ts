import { Simulation } from "../../../../../agent/simulation.js";
import { runRounds } from "../../../../../agent/sync/rounds.js";
import { prepare } from "../../../../../api/running/prepare.js";
import { mergeResults } from "../../../../../coordinator/results/merge.js";
import { closeWorld } from "../../../../../coordinator/world/world.js";

/** An embedded run, with its routers as they are at the end and all that they announced. */
export async function inspect(scenario) {
  const { world, plans, registry } = await prepare(scenario, { agents: 0 });
  const simulation = new Simulation(plans[0], registry);
  const feed = [];
  simulation.control.listener = (_, text) => feed.push(text);
  try {
    const report = await runRounds(simulation, {
      send() {},
      receive: async () => [],
      stop: async () => ({ untilNs: Number.POSITIVE_INFINITY }),
      fetchTraceBlock: (isp, block) => world.isps[isp].trace.readBlock(block),
      breathe: async () => {},
    });
    return { results: mergeResults(world, [report]), routers: simulation.network.routers, feed };
  } finally {
    closeWorld(world);
  }
}

export const advertisedBy = (router) => [...(router.scheme?.holdings?.advertised.keys() ?? [])];
