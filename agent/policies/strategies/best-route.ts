import { z } from "zod";
import { defineStrategy } from "../../contracts/strategy.js";
import { costs, leastRecentlyUsed, needsFor } from "./costs.js";
import { isSuppressed } from "./suppression.js";

/** Afanasyev et al., "NFD Developer's Guide" (NDN-0021): the best route strategy. */
export const bestRoute = defineStrategy({
  name: "best-route",
  summary: "Takes the best next hop, and another for each later Interest for the pending name.",
  parameters: z.object({ costs }),
  needs: ({ costs }) => needsFor(costs),
  create: ({ costs }, router) => ({
    onInterest(interest) {
      if (isSuppressed(interest, router.nowNs)) return;
      const { nextHops, attempts } = interest;
      if (attempts === 0) interest.send();
      else
        interest.send(costs === "all" ? leastRecentlyUsed(interest, nextHops) : nextHops[attempts % nextHops.length]);
    },
  }),
});
