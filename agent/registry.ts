import { InputError } from "../shared/errors.js";
import type { PolicyChoice, PolicyInfo, PolicyNames } from "../shared/policy.js";
import { PLACEMENT_POLICIES } from "./placement/index.js";
import type { PlacementPolicy } from "./placement/placement.js";
import { REPLACEMENT_POLICIES } from "./replacement/index.js";
import type { ReplacementPolicy } from "./replacement/replacement.js";

/** Every policy that a run can use. */
export interface Registry extends PolicyNames {
  readonly placement: readonly PlacementPolicy[];
  readonly replacement: readonly ReplacementPolicy[];
}

export const BUILT_IN: Registry = { placement: PLACEMENT_POLICIES, replacement: REPLACEMENT_POLICIES };

/** The chosen policy, and its parameters with their defaults filled in. */
export function choose<Policy extends PolicyInfo>(
  policies: readonly Policy[],
  choice: PolicyChoice,
): [Policy, Record<string, unknown>] {
  const policy = policies.find(({ name }) => name === choice.type);
  if (!policy) throw new InputError(`This agent does not know the policy "${choice.type}".`);
  return [policy, policy.parameters?.parse(choice.parameters) ?? {}];
}
