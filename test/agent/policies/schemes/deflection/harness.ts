import { Packet } from "../../../../../agent/engine/packet.js";
import { Simulation } from "../../../../../agent/simulation.js";
import { prepare } from "../../../../../api/running/prepare.js";
import { closeWorld } from "../../../../../coordinator/world/world.js";
import { hashText } from "../../../../../shared/maths/random.js";
import { FIRST_TRACE_OBJECT } from "../../../../../shared/plan/trace-block.js";

export const zipf = (objects) => ({ objects, popularity: { type: "zipf", alpha: 0.8 } });

/** A field of each router's results, in the order of their names. */
export const byRouter = (results, field) => Object.values(results.routers).map((router) => router[field]);

export const traceObject = (name) => FIRST_TRACE_OBJECT + hashText(name);

/** The routers with their schemes started, before any request. Their stores hold `entries`: a list of names each. */
export async function started(scenario, entries = []) {
  const { world, plans, registry } = await prepare(scenario, { agents: 0 });
  try {
    const simulation = new Simulation(plans[0], registry);
    const { routers } = simulation.network;
    for (const [router, names] of entries.entries()) {
      for (const name of names)
        routers[router].store.insert(Object.assign(new Packet(), { name, sizeBytes: 1000 }), false);
    }
    await simulation.startSchemes(async (isp, block) => world.isps[isp].trace.readBlock(block));
    return { simulation, routers };
  } finally {
    closeWorld(world);
  }
}
