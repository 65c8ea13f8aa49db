import type { IspPlan } from "../../shared/plan/plan.js";
import { choose, type PolicyNames } from "../../shared/scenario/policy.js";

/** Whether the scheme of this name declares that it takes partners. */
export function takesPartners(scheme: string | undefined, policies: PolicyNames): boolean {
  return policies.scheme.some(({ name, takesPartners }) => name === scheme && takesPartners);
}

/** The peers that a parameter of a scheme names: all, none or a list. */
export function peersIn(listed: unknown, { borders }: IspPlan): number[] {
  const isListed = (name: string): boolean =>
    Array.isArray(listed) ? listed.some((each) => String(each).trim() === name) : listed === "all";
  const peers = borders.filter(({ relation, neighbourName }) => relation === "peer" && isListed(neighbourName));
  return [...new Set(peers.map(({ neighbour }) => neighbour))];
}

/** The peers with which the ISP is willing to share. */
export function listedPartners(plan: IspPlan, policies: PolicyNames): number[] {
  if (!plan.scheme || !takesPartners(plan.scheme.type, policies)) return [];
  return peersIn(choose(policies.scheme, plan.scheme)[1].partners, plan);
}
