import { formatBytes, plural } from "../../shared/base/units.js";
import type { CachesPlan, Relation } from "../../shared/plan/plan.js";
import type { WorldIsp } from "./world.js";

export interface IspSummary {
  name: string;
  /** If so, only its border routers and its outside links are counted here, and all its transit as one link. */
  isPrivate: boolean;
  routers: number;
  links: number;
  /** Its links to the outside, by what lies at their far end. */
  borders: Partial<Record<Relation, number>>;
  /** In words: the room in all its caches, and their policies. */
  caches: string;
  routersWithDemand: number;
  expectedRequests: number;
}

export function summarizeIsp({ plan, forecast }: WorldIsp): IspSummary {
  const borders: IspSummary["borders"] = {};
  for (const { relation } of plan.borders) borders[relation] = (borders[relation] ?? 0) + 1;
  return {
    name: plan.name,
    isPrivate: plan.isPrivate ?? false,
    routers: plan.routerNames.length,
    links: plan.links.length,
    borders,
    caches: plan.isPrivate ? "private" : describeCaches(plan.caches),
    routersWithDemand: plan.demand?.routers.length ?? 0,
    expectedRequests: Math.round(forecast.requests),
  };
}

function describeCaches({ sizes, policies, policyOf }: CachesPlan): string {
  const parts = policies.flatMap(({ unit, placement, replacement }, policy) => {
    const total = sizes.reduce((sum, size, router) => (policyOf[router] === policy ? sum + size : sum), 0);
    const room = unit === "bytes" ? formatBytes(total) : plural(total, "packet");
    return total === 0 ? [] : `${room}, ${placement.type}, ${replacement.type}`;
  });
  return parts.join("; ") || "none";
}
