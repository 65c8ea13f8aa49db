import { z } from "zod";
import { isMapping, oneOf, section, show } from "./fields.js";
import { selectorSchema } from "./selector.js";
import { objectRange } from "./workload.js";

const popular = z.literal("popular");

const objects = oneOf((value) => {
  if (isMapping(value)) return objectRange;
  return value === "popular" ? popular : `expected popular or { from, to }, found ${show(value)}.`;
});

const entry = section({ at: selectorSchema.optional(), objects: objects.default("popular") });
export type PreloadSpec = z.output<typeof entry>;

/** What caches hold before anything is asked for: some objects for all of them, or entries that say where. */
export const preloadSchema = oneOf((value) => {
  if (Array.isArray(value)) return z.array(entry).min(1).max(10_000);
  return isMapping(value) && !("from" in value || "to" in value) ? entry : objects;
});
