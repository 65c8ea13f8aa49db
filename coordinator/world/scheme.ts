import { KeyError } from "../../shared/base/errors.js";
import type { CachePolicy, IspPlan, Settings } from "../../shared/plan/plan.js";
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

  if (choice === undefined || choice.type === "none") {
    return {
      usesAllLinks:
        settings.mayChange ||
        policiesInUse(isp).some(({ placement }) => choose(policies.placement, placement)[0].offPath),
      usesPeering: false,
    };
  }
  const refusal = refusalOf(choice, isp, settings, policies);
  if (refusal) throw new KeyError([], refusal);
  const [scheme, parameters] = choose(policies.scheme, choice);
  return { scheme: choice, usesAllLinks: true, usesPeering: scheme.usesPeering?.(parameters) ?? false };
}

/** Why the scheme says that it cannot run in the ISP, if it does. */
export function refusalOf(
  choice: PolicyChoice,
  isp: Equipped,
  { catalog, transfer }: Settings,
  policies: PolicyNames,
): string | undefined {
  const { caches, borders, demand } = isp;
  const used = policiesInUse(isp);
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
  return problem ? `${scheme.name} ${problem}` : undefined;
}

function policiesInUse({ caches }: Equipped): CachePolicy[] {
  return [...new Set(caches.policyOf)].flatMap((place) => caches.policies[place] ?? []);
}
