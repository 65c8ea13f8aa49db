import type { z } from "zod";
import type { PolicyInfo } from "../../shared/policy.js";

/** What a placement policy sees of its router. */
export interface RouterView {
  /** `ISP/name` */
  readonly name: string;
  /** A number in [0, 1) from the router's own seeded stream. */
  random(): number;
}

/** A Data packet that is passing the router. The object is used again for the next packet: do not keep it. */
export interface PassingData {
  readonly name: number;
  readonly sizeBytes: number;
  /** Links crossed since the source: 1 at the first router below it. */
  readonly hopsDown: number;
}

/** Decides whether a router stores a passing Data packet. Each router has an instance of its own. */
export interface Placement {
  shouldStore(data: PassingData): boolean;
}

export interface PlacementPolicy<Parameters extends z.ZodObject = z.ZodObject> extends PolicyInfo {
  readonly kind: "placement";
  readonly parameters?: Parameters;
  create(parameters: z.output<Parameters>, router: RouterView): Placement;
}

/** Defines a placement policy, which a scenario can then name. */
export function definePlacement<Parameters extends z.ZodObject>(
  policy: Omit<PlacementPolicy<Parameters>, "kind">,
): PlacementPolicy<Parameters> {
  return { ...policy, kind: "placement" };
}
