import { z } from "zod";
import { suggest } from "../errors.js";
import type { PolicyChoice, PolicyInfo } from "../policy.js";
import { isMapping, oneOf, parseValue, show } from "./fields.js";

/** How a scenario names a policy or scheme: by name alone, or with parameters. */
export type PolicyInput = string | { type: string; [parameter: string]: unknown };

/** One of `policies`, with parameters that it accepts. */
export function policyChoice(noun: string, policies: readonly PolicyInfo[]): z.ZodType<PolicyChoice, PolicyInput> {
  const names = policies.map(({ name }) => name);
  return oneOf((value) => {
    const { type, ...parameters } = isMapping(value) ? value : { type: value };
    if (typeof type !== "string") return `expected a ${noun}'s name, or { type: name, ... }, found ${show(value)}.`;
    const policy = policies.find(({ name }) => name === type);
    if (!policy) return `unknown ${noun} "${type}". ${suggest(type, names)}`;
    return z.custom<PolicyInput>().transform((_, context): PolicyChoice => {
      const known = Object.keys(policy.parameters?.shape ?? {});
      const unknown = Object.keys(parameters).find((key) => !known.includes(key));
      if (unknown !== undefined) {
        const remedy = known.length > 0 ? suggest(unknown, known) : `${type} takes none.`;
        context.addIssue({ code: "custom", path: [unknown], message: `unknown parameter. ${remedy}` });
      } else if (policy.parameters) {
        for (const issue of parseValue(policy.parameters, parameters).error?.issues ?? [])
          context.addIssue({ ...issue });
      }
      return { type, parameters };
    });
  });
}
