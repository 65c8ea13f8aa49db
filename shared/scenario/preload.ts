import { z } from "zod";
import { objectRange } from "./demand.js";
import { isMapping, oneOf, section, show } from "./fields.js";
import { selectorSchema } from "./selector.js";

const popular = z.literal("popular");

const objects = oneOf(
  (value) => {
    if (isMapping(value)) return objectRange;
    return value === "popular" ? popular : `expected popular or { from, to }, found ${show(value)}.`;
  },
  () => [popular, objectRange],
);

const entry = section({
  at: selectorSchema.optional().describe("The routers whose caches get the objects; `all` by default"),
  objects: objects.prefault("popular").describe("The most popular objects that fit, or a range of the catalogue"),
});
export type PreloadSpec = z.output<typeof entry>;
const entries = z.array(entry).min(1).max(10_000);

/** What caches hold before anything is asked for: some objects for all of them, or entries that say where. */
export const preloadSchema = oneOf(
  (value) => {
    if (Array.isArray(value)) return entries;
    return isMapping(value) && !("from" in value || "to" in value) ? entry : objects;
  },
  () => [objects, entry, entries],
);
