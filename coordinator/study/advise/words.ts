import { formatBytes, plural } from "../../../shared/base/units.js";
import { type Candidate, partnersOf, routersOf, schemeOf } from "./candidate.js";
import type { Subject } from "./subject.js";

const MOST_ROUTERS_NAMED = 5;

const listed = (names: readonly string[]): string => new Intl.ListFormat("en-GB").format(names);

/** `40 GB at r1 and r4, with lce, lfu and federated, sharing with B` */
export function describeCandidate(subject: Subject, candidate: Candidate): string {
  const { totalBytes = subject.totalBytes, where, policy } = candidate;
  if (totalBytes === 0) return "no caches";
  const { routerNames, caches } = subject.isp.plan;
  const routers = routersOf(subject, candidate).map((router) => routerNames[router]!);
  const all = routers.length === routerNames.length ? "all " : "";
  const place =
    routers.length <= MOST_ROUTERS_NAMED ? `at ${listed(routers)}` : `over ${all}${plural(routers.length, "router")}`;
  const spread = where && where.spread !== "uniform" ? ` by ${where.spread}` : "";
  const { type } = schemeOf(subject, candidate);
  const policies = [
    policy?.placement ?? caches.policies[0]?.placement.type ?? "lce",
    policy?.replacement ?? caches.policies[0]?.replacement.type ?? "lru",
    ...(type === "none" ? [] : [`the scheme ${type}`]),
  ];
  const partners = partnersOf(subject, candidate);
  return `${formatBytes(totalBytes)} ${place}${spread}, with ${listed(policies)}${partners.length > 0 ? `, shared with ${listed(partners)}` : ""}`;
}
