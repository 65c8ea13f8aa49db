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
      .describe(
        "Each router's capacity: a number of packets, bytes such as `500MB`, or a share of the catalogue such as `1%`",
      ),
    placement: policyChoice("placement", policies)
      .optional()
      .describe("The policy that decides which routers store passing Data; `lce` by default"),
    replacement: policyChoice("replacement", policies)
      .optional()
      .describe("The policy that decides what a full cache evicts; `lru` by default"),
  };
  return section({
    ...settings,
    total: cacheSize.optional().describe("The capacity of all the ISP's caches together, in place of `size`"),
    spread: z
      .enum(["uniform", "degree", "betweenness"])
      .optional()
      .describe(
        "How `total` is divided: `uniform`, or in proportion to `degree` or `betweenness`; `uniform` by default",
      ),
    at: selectorSchema.optional().describe("The routers that have a cache; `all` by default"),
    price: section({
      perGB: money.default(0).describe("The monthly cost of 10^9 bytes of capacity"),
      perRouter: money.default(0).describe("The monthly cost of each router that has a cache"),
    })
      .optional()
      .describe("What the caches cost for a month"),
    preload: orNone(preloadSchema)
      .optional()
      .describe("What the caches hold at the start: `popular`, a range `{ from, to }`, or a list of `{ at, objects }`"),
    overrides: z
      .array(section({ at: selectorSchema.describe("The routers that differ"), ...settings }))
      .optional()
      .describe(
        "Exceptions for some routers, as a list of `{ at, size, placement, replacement }` that applies in order",
      ),
  });
}
export type CacheSpec = z.output<ReturnType<typeof cacheSchema>>;
