import { z } from "zod";
import { definePlacement } from "../../contracts/placement.js";

/**
 * As evaluated in Ioannou, "Enhancing Network Performance and Consumer Experience in Named Data Networking", 2.3.2.2:
 * Data stays in a store as long as expected, so the factor for residence time is 1.
 */
export const hpc = definePlacement({
  name: "hpc",
  summary: "Hop-based probabilistic caching: the chance of storing falls with distance from the source.",
  parameters: z.object({ alpha: z.number().min(0).default(1).describe("Added to the hops from the source") }),
  create: ({ alpha }, router) => ({ shouldStore: (data) => router.random() <= 1 / (data.hopsDown + alpha) }),
});
