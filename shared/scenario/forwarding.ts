import { z } from "zod";
import { byteSize, duration, positiveDuration, section } from "./fields.js";
import type { PolicyNames } from "./policy.js";
import { policyChoice } from "./policy-choice.js";

export function forwardingSchema(policies: PolicyNames) {
  return section({
    strategy: policyChoice("strategy", policies).prefault("aggregate"),
    lifetime: positiveDuration.prefault("4s"),
    hopLimit: z.int().min(1).max(255).optional(),
    pitSize: z.int().min(1).optional(),
    convergence: duration.prefault("1s"),
    interestSize: byteSize.prefault("50B"),
    dataHeader: byteSize.prefault(0),
  });
}
/** It has the strategy's name alone. */
export type Forwarding = Omit<z.output<ReturnType<typeof forwardingSchema>>, "strategy"> & { strategy: string };
