import type { z } from "zod";

/** A placement policy, replacement policy or scheme, as far as a scenario is concerned. */
export interface PolicyInfo {
  readonly name: string;
  /** One line for `cachefed list`. */
  readonly summary?: string;
  /** The keys that a scenario may give beside `type`. */
  readonly parameters?: z.ZodObject;
}

/** What a scenario may name. */
export interface PolicyNames {
  readonly placement: readonly PolicyInfo[];
  readonly replacement: readonly PolicyInfo[];
}

/** A scenario's choice of policy. The parameters are checked but kept as written, so that they can travel. */
export interface PolicyChoice {
  type: string;
  parameters: Record<string, unknown>;
}
