import { KeyError } from "../../shared/base/errors.js";
import type { IspPlan, Settings } from "../../shared/plan/plan.js";
import { choose, type PolicyChoice, type PolicyNames } from "../../shared/scenario/policy.js";
import { checkReplacements, type Equipped } from "./replacements.js";

type SchemePlan = Pick<IspPlan, "scheme" | "usesAllLinks" | "usesPeering">;

/** The ISP's scheme, if it and the replacement policies agree to run there, and the links that they may use. */
export function planScheme(
  choice: PolicyChoice | undefined,
  isp: Equipped,
  settings: Settings,
  policies: PolicyNames,
): SchemePlan {
  checkReplacements(isp, choice, settings, policies);
  const { caches, borders, demand } = isp;
  const { catalog, transfer, mayChange } = settings;
  const used = [...new Set(caches.policyOf)].flatMap((place) => caches.policies[place] ?? []);
  if (choice === undefined || choice.type === "none") {
    return {
      usesAllLinks: mayChange || used.some(({ placement }) => choose(policies.placement, placement)[0].offPath),
      usesPeering: false,
    };
  }
  const [scheme, parameters] = choose(policies.scheme, choice);
  const problem = scheme.refuse?.(parameters, {
    placements: [...new Set(used.map(({ placement }) => placement.type))],
    replacements: [...new Set(used.map(({ replacement }) => replacement.type))],
    hasCaches: caches.sizes.some((size) => size > 0),
    peers: [...new Set(borders.flatMap(({ relation, neighbourName }) => (relation === "peer" ? neighbourName : [])))],
    demand,
    catalog,
    transfer,
  });
  if (problem) throw new KeyError([], `${scheme.name} ${problem}`);
  return { scheme: choice, usesAllLinks: true, usesPeering: scheme.usesPeering?.(parameters) ?? false };
}
