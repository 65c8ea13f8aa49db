import { z } from "zod";
import { defineStrategy } from "../../contracts/strategy.js";
import { costs, needsFor } from "./costs.js";
import { isSuppressed } from "./suppression.js";

/** Afanasyev et al., "NFD Developer's Guide" (NDN-0021): the multicast strategy. NFD suppresses for each next hop apart. */
export const multicast = defineStrategy({
  name: "multicast",
  summary: "Sends an Interest to all next hops.",
  parameters: z.object({ costs }),
  needs: ({ costs }) => ({ ...needsFor(costs), retries: true }),
  create: ({ costs }, router) => ({
    onInterest(interest) {
      if (costs === "equal" && isSuppressed(interest, router.nowNs)) return;
      for (const hop of interest.nextHops) {
        if (costs === "equal" || !isSuppressed(interest.outRecord(hop), router.nowNs)) interest.send(hop);
      }
    },
  }),
});
