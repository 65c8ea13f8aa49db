import { z } from "zod";
import { definePlacement } from "../../contracts/placement.js";

/** Prob(p) in Laoutaris, Syntila and Stavrakakis, "Meta Algorithms for Hierarchical Web Caches". */
export const prob = definePlacement({
  name: "prob",
  summary: "Each router stores the Data with the probability `p`.",
  parameters: z.object({ p: z.number().min(0).max(1).default(0.3).describe("The probability of storing") }),
  create: ({ p }, router) => ({ shouldStore: () => router.random() < p }),
});
