import { z } from "zod";
import type { StrategyNeeds } from "../../../shared/scenario/policy.js";
import type { NextHop, PendingInterest } from "../../contracts/strategy.js";

/** The parameter by which a strategy is given NFD's choice of next hops. */
export const costs = z
  .enum(["equal", "all"])
  .default("equal")
  .describe("Which next hops it uses: equal for those of the least cost, or all, as in NFD");

export function needsFor(chosen: z.output<typeof costs>): Partial<StrategyNeeds> {
  return chosen === "all" ? {} : { nextHops: "equal-cost", outRecords: false };
}

/** The first of the hops on which nothing has been sent for the entry, or else the one that was used longest ago. */
export function leastRecentlyUsed(interest: PendingInterest, hops: readonly NextHop[]): NextHop {
  const sentNs = (hop: NextHop): number => interest.outRecord(hop)?.sentNs ?? Number.NEGATIVE_INFINITY;
  return hops.reduce((chosen, hop) => (sentNs(hop) < sentNs(chosen) ? hop : chosen));
}
