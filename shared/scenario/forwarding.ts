import { z } from "zod";
import { byteSize, duration, positiveDuration, section } from "./fields.js";
import type { PolicyNames } from "./policy.js";
import { policyChoice } from "./policy-choice.js";

export function forwardingSchema(policies: PolicyNames) {
  return section({
    strategy: policyChoice("strategy", policies)
      .prefault("aggregate")
      .describe("The strategy that decides where a router sends an Interest"),
    lifetime: positiveDuration.prefault("4s").describe("The lifetime of every Interest"),
    hopLimit: z.int().min(1).max(255).optional().describe("The HopLimit of every Interest; none by default"),
    pitSize: z.int().min(1).optional().describe("The most entries in a router's PIT; unlimited by default"),
    convergence: duration
      .prefault("1s")
      .describe("The time from a failure, a repair or a producer's move until routers have their new routes"),
    interestSize: byteSize.prefault("50B").describe("The size of an Interest or a Nack on a link"),
    dataHeader: byteSize.prefault(0).describe("The bytes that a Data packet has on a link beyond its payload"),
  });
}
/** It has the strategy's name alone. */
export type Forwarding = Omit<z.output<ReturnType<typeof forwardingSchema>>, "strategy"> & { strategy: string };
