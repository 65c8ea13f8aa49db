import type { SchemeSetting } from "../../../shared/policy.js";
import { defineScheme } from "../scheme.js";
import { refuseCaches } from "./caches.js";
import { EstimatedPlacement, type EstimatedSetup, setUpEstimated } from "./estimated.js";
import { KnownPlacement, type KnownSetup, setUpKnown } from "./known.js";
import { optimalParameters } from "./parameters.js";

/**
 * Optimal off-path caching: Saucez, Kalla, Barakat and Turletti, "Minimizing Bandwidth on Peering Links with
 * Deflection in Named Data Networking".
 */
export const optimal = defineScheme({
  name: "optimal",
  summary: "Keeps one copy of each of the most popular objects, where the delay to it is least.",
  parameters: optimalParameters,
  refuse: ({ popularity }, isp) => refuseCaches(isp) ?? (popularity === "known" ? refuseKnown(isp) : undefined),
  setUp: (parameters, isp): Promise<KnownSetup | EstimatedSetup> =>
    parameters.popularity === "known" ? setUpKnown(parameters, isp) : setUpEstimated(parameters, isp),
  create: (_, router, setup) =>
    setup.popularity === "known" ? new KnownPlacement(router, setup) : new EstimatedPlacement(router, setup),
});

function refuseKnown({ demand }: SchemeSetting): string | undefined {
  if (!demand) return "knows only the demand of the ISP's own consumers, and it has none. Set popularity: estimated.";
  if (demand.kind === "synthetic" && demand.popularity.type === "shot-noise") {
    return "cannot know popularity under shot noise, where none lasts. Set popularity: estimated and observe: interval.";
  }
  return undefined;
}
