import { z } from "zod";
import { capacity, money, oneOf, orNone, scalar, section } from "./fields.js";
import type { PolicyNames } from "./policy.js";
import { policyChoice } from "./policy-choice.js";
import { preloadSchema } from "./preload.js";
import { selectorSchema } from "./selector.js";

const shareOfCatalog = scalar("a share of the catalogue, such as 2.5%", (value) => {
  const percent = /^(\d+(?:\.\d+)?|\.\d+)\s*%$/.exec(String(value).trim());
  return percent ? { share: Number(percent[1]) / 100 } : undefined;
});

const cacheSize = oneOf((value) => (typeof value === "string" && value.includes("%") ? shareOfCatalog : capacity));
export type CacheSize = z.output<typeof cacheSize>;

export function cacheSchema(policies: PolicyNames) {
  const settings = {
    size: cacheSize.optional(),
    placement: policyChoice("placement", policies).optional(),
    replacement: policyChoice("replacement", policies).optional(),
  };
  return section({
    ...settings,
    total: cacheSize.optional(),
    spread: z.enum(["uniform", "degree", "betweenness"]).optional(),
    at: selectorSchema.optional(),
    /** For a month. */
    price: section({ perGB: money.default(0), perRouter: money.default(0) }).optional(),
    preload: orNone(preloadSchema).optional(),
    overrides: z.array(section({ at: selectorSchema, ...settings })).optional(),
  });
}
export type CacheSpec = z.output<ReturnType<typeof cacheSchema>>;
