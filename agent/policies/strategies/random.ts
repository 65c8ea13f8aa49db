import { z } from "zod";
import { defineStrategy } from "../../contracts/strategy.js";
import { costs, needsFor } from "./costs.js";
import { isSuppressed } from "./suppression.js";

/** NFD's random strategy, which has `costs: all` and `suppress: false`. */
export const random = defineStrategy({
  name: "random",
  summary: "Takes a next hop at random.",
  parameters: z.object({
    costs,
    suppress: z
      .boolean()
      .default(true)
      .describe("Whether it holds back Interests for a pending name, which NFD's random strategy does not"),
  }),
  needs: ({ costs }) => needsFor(costs),
  create: ({ suppress }, router) => ({
    onInterest(interest) {
      if (suppress && isSuppressed(interest, router.nowNs)) return;
      const { nextHops, isBound } = interest;
      interest.send(nextHops[isBound ? 0 : Math.floor(router.random() * nextHops.length)]);
    },
  }),
});
