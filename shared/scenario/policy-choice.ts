import { z } from "zod";
import { nearestTo, suggest } from "../base/errors.js";
import { isMapping, oneOf, parseValue, show } from "./fields.js";
import type { PolicyChoice, PolicyInfo, PolicyNames } from "./policy.js";
import { policyForms } from "./policy-forms.js";

/** How a scenario names a policy or scheme: by name alone, or with parameters. */
export type PolicyInput = string | { type: string; [parameter: string]: unknown };

const KEYS: Record<keyof PolicyNames, string> = {
  placement: "cache.placement",
  replacement: "cache.replacement",
  scheme: "scheme",
  strategy: "forwarding.strategy",
};

/** One of the policies of this kind, with parameters that it accepts. */
export function policyChoice(kind: keyof PolicyNames, all: PolicyNames): z.ZodType<PolicyChoice, PolicyInput> {
  const noun = kind === "scheme" || kind === "strategy" ? kind : "policy";
  const policies: readonly PolicyInfo[] = all[kind];
  return oneOf(
    (value) => {
      const { type, ...parameters } = isMapping(value) ? value : { type: value };
      if (typeof type !== "string") return `expected a ${noun}'s name, or { type: name, ... }, found ${show(value)}.`;
      const policy = policies.find(({ name }) => name === type);
      if (!policy) return `unknown ${noun} "${type}". ${remedyFor(type, policies, all)}`;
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
    },
    () => policyForms(policies),
  );
}

function remedyFor(type: string, policies: readonly PolicyInfo[], all: PolicyNames): string {
  const kinds = Object.keys(KEYS) as (keyof PolicyNames)[];
  const itsKind = kinds.find((kind) => all[kind].some(({ name }) => name === type));
  if (itsKind) return `It belongs under ${KEYS[itsKind]}.`;
  const names = policies.map(({ name }) => name);
  return suggest(type, names) + (nearestTo(type, names) ? "" : " For one of your own, give --plugin.");
}
