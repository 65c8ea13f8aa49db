import type { SchemeCost, SchemeLoad } from "../../../../shared/scenario/policy.js";

/** Each request makes a detour, and each cache has a tree of routes towards it. */
export function costOfDeflection({ routers, caches, requests }: SchemeLoad): SchemeCost {
  return { events: requests * Math.log2(routers) + routers * caches, memoryBytes: 12 * routers * caches };
}
