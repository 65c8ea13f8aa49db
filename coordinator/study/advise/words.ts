import { formatBytes, plural } from "../../../shared/base/units.js";
import { type Candidate, keepsLayout, partnersOf, routersOf, schemeOf } from "./candidate.js";
import type { Subject } from "./subject.js";

const MOST_ROUTERS_NAMED = 5;

const listed = (names: readonly string[]): string => new Intl.ListFormat("en-GB").format(names);

/** `40 GB at r1 and r4, with lce, lfu and the scheme federated, shared with B` */
export function describeCandidate(subject: Subject, candidate: Candidate): string {
  const { totalBytes = subject.totalBytes, where } = candidate;
  if (totalBytes === 0) return "no caches";
  const { routerNames } = subject.isp.plan;
  const routers = routersOf(subject, candidate);
  const all = routers.length === routerNames.length ? "all " : "";
  const place =
    routers.length <= MOST_ROUTERS_NAMED ? at(subject, routers) : `over ${all}${plural(routers.length, "router")}`;
  const spread = where && where.spread !== "uniform" ? ` by ${where.spread}` : "";
  const { type } = schemeOf(subject, candidate);
  const uses = policiesInUse(subject, candidate);
  const policies = [
    ...(uses.length === 1 ? uses[0]!.names : uses.map((use) => `${use.names.join("/")} (${at(subject, use.routers)})`)),
    ...(type === "none" ? [] : [`the scheme ${type}`]),
  ];
  const partners = partnersOf(subject, candidate);
  return `${formatBytes(totalBytes)} ${place}${spread}, with ${listed(policies)}${partners.length > 0 ? `, shared with ${listed(partners)}` : ""}`;
}

function at({ isp }: Subject, routers: readonly number[]): string {
  const names = routers.map((router) => isp.plan.routerNames[router]!);
  return `at ${names.length <= MOST_ROUTERS_NAMED ? listed(names) : plural(names.length, "router")}`;
}

/** Each pair of placement and replacement, and the routers that have it. Only `cache.overrides` make more than one. */
function policiesInUse(subject: Subject, candidate: Candidate): { names: string[]; routers: number[] }[] {
  const { policies, policyOf } = subject.isp.plan.caches;
  const uses = new Map<string, { names: string[]; routers: number[] }>();
  for (const router of routersOf(subject, candidate)) {
    const own = policies[keepsLayout(candidate) ? policyOf[router]! : 0];
    const names = [
      candidate.policy?.placement ?? own?.placement.type ?? "lce",
      candidate.policy?.replacement ?? own?.replacement.type ?? "lru",
    ];
    if (!uses.has(String(names))) uses.set(String(names), { names, routers: [] });
    uses.get(String(names))!.routers.push(router);
  }
  return [...uses.values()];
}
