import type { PolicyNames } from "../../shared/scenario/policy.js";
import type { PlacementPolicy } from "./placement.js";
import type { ReplacementPolicy } from "./replacement.js";
import type { SchemePolicy } from "./scheme.js";

/** What `definePlacement`, `defineReplacement` or `defineScheme` gives. */
export type Policy = PlacementPolicy | ReplacementPolicy | SchemePolicy;

/** Every policy and scheme that a run can use. */
export interface Registry extends PolicyNames {
  readonly placement: readonly PlacementPolicy[];
  readonly replacement: readonly ReplacementPolicy[];
  readonly scheme: readonly SchemePolicy[];
}
