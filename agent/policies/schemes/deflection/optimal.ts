import type { SchemeSetting } from "../../../../shared/scenario/policy.js";
import { groupsOf } from "../../../../shared/scenario/workload.js";
import { defineScheme } from "../../../contracts/scheme.js";
import { costOfDeflection } from "../common/cost.js";
import { refuseCaches } from "./caches.js";
import { EstimatedPlacement, type EstimatedSetup } from "./estimated.js";
import { KnownPlacement, type KnownSetup, knownHomes } from "./known.js";
import { knownDemand } from "./known-demand.js";
import { optimalParameters } from "./parameters.js";
import { solverFor } from "./placer.js";

/**
 * Optimal off-path caching: Saucez, Kalla, Barakat and Turletti, "Minimizing Bandwidth on Peering Links with
 * Deflection in Named Data Networking".
 */
export const optimal = defineScheme({
  name: "optimal",
  summary: "Keeps one copy of each of the most popular objects, where the delay to it is least.",
  parameters: optimalParameters,
  refuse: ({ popularity }, isp) => refuseCaches(isp) ?? (popularity === "known" ? refuseKnown(isp) : undefined),
  cost({ popularity }, load) {
    const { events, memoryBytes } = costOfDeflection(load);
    // It lists twice the objects that fit. With estimates, only those that have been asked for.
    const listed = Math.min(2 * load.capacity, load.names, popularity === "known" ? load.names : load.requests);
    return { events: events + 16 * listed, memoryBytes: memoryBytes + 380 * listed };
  },
  async setUp(parameters, isp): Promise<KnownSetup | EstimatedSetup> {
    const setup = { isp, parameters, solver: await solverFor(isp, parameters) };
    return parameters.popularity === "known" ? { ...setup, demand: await knownDemand(isp) } : setup;
  },
  homes: (setup) => ("demand" in setup ? knownHomes(setup) : undefined),
  create: (_, router, setup) =>
    "demand" in setup ? new KnownPlacement(router, setup) : new EstimatedPlacement(router, setup),
});

function refuseKnown({ demand }: SchemeSetting): string | undefined {
  if (!demand) return "knows only the demand of the ISP's own consumers, and it has none. Set popularity: estimated.";
  const [group, another] = groupsOf(demand);
  if (another)
    return "assumes one popularity for all routers, but this demand has several groups. Set popularity: estimated.";
  if (group?.think !== undefined)
    return "cannot know the request rates of a closed loop in advance, as they depend on the caching. Set popularity: estimated.";
  if (group?.popularity.type === "shot-noise") {
    return "cannot know popularity under shot noise, where it changes all the time. Set popularity: estimated and observe: interval.";
  }
  return undefined;
}
