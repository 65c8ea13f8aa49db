import { KeyError } from "../../shared/errors.js";
import type { CachesPlan } from "../../shared/plan.js";
import type { CacheSpec } from "../../shared/scenario/schema.js";
import type { IspMap } from "./world.js";

/** Each router's cache. */
export function planCaches(cache: CacheSpec | "none" | undefined, map: IspMap): CachesPlan {
  const sizes = new Float64Array(map.routers.length);
  const policyOf = new Int32Array(map.routers.length);
  if (cache === undefined || cache === "none") return { sizes, policyOf, policies: [] };
  if (!cache.size) throw new KeyError([], "has no size. Add size: a number of packets, or bytes such as 500MB.");
  const { placement = { type: "lce", parameters: {} }, replacement = { type: "lru", parameters: {} } } = cache;
  return {
    sizes: sizes.fill(cache.size.amount),
    policyOf,
    policies: [{ unit: cache.size.unit, placement, replacement }],
  };
}
