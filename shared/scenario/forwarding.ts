import { z } from "zod";
import { byteSize, duration, positiveDuration, section } from "./fields.js";
import type { PolicyNames } from "./policy.js";
import { policyChoice } from "./policy-choice.js";

export function forwardingSchema(policies: PolicyNames) {
  return section({
    strategy: policyChoice("strategy", policies)
      .prefault("aggregate")
      .describe("Where a router sends an Interest, and when it sends it again"),
    lifetime: positiveDuration.prefault("4s").describe("Of an Interest"),
    hopLimit: z.int().min(1).max(255).optional().describe("An Interest's HopLimit; by default it has none"),
    pitSize: z.int().min(1).optional().describe("The most entries in a router's PIT; by default there is no limit"),
    convergence: duration.prefault("1s").describe("From a failure, a repair or a move to the new routes"),
    interestSize: byteSize.prefault("50B").describe("Of an Interest or a Nack, on a link"),
    dataHeader: byteSize.prefault(0).describe("Added to a Data packet's payload, on a link"),
  });
}
/** It has the strategy's name alone. */
export type Forwarding = Omit<z.output<ReturnType<typeof forwardingSchema>>, "strategy"> & { strategy: string };
