import { isMapping } from "../../../shared/scenario/fields.js";

/** Sections that an ISP takes from `defaults` key by key. It takes every other whole, or not at all. */
const MERGED_BY_KEY = ["cache", "demand"];

/** An ISP's settings, filled in from `defaults` unless it is private. Alike for a scenario as written and as checked. */
export function withDefaults<Isp extends Record<string, unknown>>(defaults: Isp, own: Isp | null | undefined): Isp {
  if (own?.private) return own;
  const merged: Record<string, unknown> = { ...defaults, ...own };
  for (const key of MERGED_BY_KEY) {
    const [inherited, given] = [defaults[key], own?.[key]];
    if (!isMapping(inherited) || !isMapping(given)) continue;
    // A rate or a total that is meant for drawn demand would silently change a trace.
    if ("trace" in given && !("trace" in inherited)) continue;
    // A cache is sized either router by router or as a whole, and the ISP's own way wins.
    const superseded = "size" in given ? ["total", "spread"] : "total" in given ? ["size"] : [];
    const kept = Object.entries(inherited).filter(([name]) => !superseded.includes(name));
    merged[key] = { ...Object.fromEntries(kept), ...given };
  }
  return merged as Isp;
}
