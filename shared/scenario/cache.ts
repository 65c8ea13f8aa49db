import { z } from "zod";
import { capacity, money, oneOf, orNone, percentText, scalar, section } from "./fields.js";
import type { PolicyNames } from "./policy.js";
import { policyChoice } from "./policy-choice.js";
import { preloadSchema } from "./preload.js";
import { selectorSchema } from "./selector.js";

const shareOfCatalog = scalar(
  "a share of the catalogue, such as 2.5%",
  (value) => {
    const percent = /^(\d+(?:\.\d+)?|\.\d+)\s*%$/.exec(String(value).trim());
    return percent ? { share: Number(percent[1]) / 100 } : undefined;
  },
  () => [percentText()],
);

const cacheSize = oneOf(
  (value) => (typeof value === "string" && value.includes("%") ? shareOfCatalog : capacity),
  () => [capacity, shareOfCatalog],
);
export type CacheSize = z.output<typeof cacheSize>;

export function cacheSchema(policies: PolicyNames) {
  const settings = {
    size: cacheSize
      .optional()
      .describe("Each router's capacity: packets, bytes such as 500MB, or a share of the catalogue such as 1%"),
    placement: policyChoice("placement", policies)
      .optional()
      .describe("Which routers store the Data that passes them; lce by default"),
    replacement: policyChoice("replacement", policies).optional().describe("What a full store evicts; lru by default"),
  };
  return section({
    ...settings,
    total: cacheSize.optional().describe("In place of size, the capacity of all the ISP's routers together"),
    spread: z
      .enum(["uniform", "degree", "betweenness"])
      .optional()
      .describe("How total is shared among the routers; uniform by default"),
    at: selectorSchema.optional().describe("The routers that have a cache; all by default"),
    price: section({
      perGB: money.default(0).describe("For each 10^9 bytes of capacity"),
      perRouter: money.default(0).describe("For each router that has a cache"),
    })
      .optional()
      .describe("What the caches cost for a month"),
    preload: orNone(preloadSchema)
      .optional()
      .describe(
        "What the caches hold before anything is asked for: popular, { from, to }, or a list of { at, objects }",
      ),
    overrides: z
      .array(section({ at: selectorSchema.describe("The routers that differ"), ...settings }))
      .optional()
      .describe("Other sizes or policies for some routers, applied in order"),
  });
}
export type CacheSpec = z.output<ReturnType<typeof cacheSchema>>;
