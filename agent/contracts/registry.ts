import type { PolicyNames } from "../../shared/scenario/policy.js";
import type { PlacementPolicy } from "./placement.js";
import type { ReplacementPolicy } from "./replacement.js";
import type { SchemePolicy } from "./scheme.js";
import type { StrategyPolicy } from "./strategy.js";

/** What `definePlacement`, `defineReplacement`, `defineScheme` or `defineStrategy` gives. */
export type Policy = PlacementPolicy | ReplacementPolicy | SchemePolicy | StrategyPolicy;

/** Every policy and scheme that a run can use. */
export interface Registry extends PolicyNames {
  readonly placement: readonly PlacementPolicy[];
  readonly replacement: readonly ReplacementPolicy[];
  readonly scheme: readonly SchemePolicy[];
  readonly strategy: readonly StrategyPolicy[];
}
