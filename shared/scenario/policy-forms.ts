import { z } from "zod";
import type { PolicyInfo } from "./policy.js";

/**
 * How these policies may be written, for the JSON Schema. An editor knows nothing of plug-ins, so any other name is
 * allowed too, with any parameters.
 */
export function policyForms(policies: readonly PolicyInfo[]): z.ZodType[] {
  const nameOf = ({ name, summary }: PolicyInfo) => z.literal(name).describe(summary ?? name);
  const needsNothing = ({ parameters }: PolicyInfo): boolean => parameters?.safeParse({}).success ?? true;
  const another = z
    .string()
    .meta({ description: "The name of a plug-in", not: { enum: policies.map(({ name }) => name) } });
  return [
    ...policies.filter(needsNothing).map(nameOf),
    another,
    ...policies.map((policy) => z.strictObject({ type: nameOf(policy), ...policy.parameters?.shape })),
    z.looseObject({ type: another }),
  ];
}
