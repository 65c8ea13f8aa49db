import type { KeyPath } from "../../../shared/base/errors.js";
import { isMapping } from "../../../shared/scenario/fields.js";

type Mapping = Record<string, unknown>;

/** A cache is sized router by router or as a whole, and consumers have a rate or think. The ISP's own way wins. */
const SUPERSEDED: Record<string, string[]> = {
  size: ["total", "spread"],
  total: ["size"],
  think: ["rate", "arrivals"],
  rate: ["think"],
};

/**
 * An ISP's settings, filled in from `defaults` unless it is private. Alike for a scenario as written and as checked.
 * It takes `cache` and `demand` key by key, and every other section whole or not at all.
 */
export function withDefaults<Isp extends Mapping>(defaults: Isp, own: Isp | null | undefined): Isp {
  if (own?.private) return own;
  const merged: Mapping = { ...defaults, ...own };
  if (own?.cache !== undefined) merged.cache = byKey(defaults.cache, own.cache);
  if (own?.demand !== undefined) merged.demand = demandWith(defaults.demand, own.demand);
  return merged as Isp;
}

/** A list says which groups there are. Each inherits from the group of its name, or from a single mapping. */
function demandWith(inherited: unknown, given: unknown): unknown {
  // A rate or a total that is meant for drawn demand would silently change a trace, and the other way round.
  if (isTrace(given) && !isTrace(inherited)) return given;
  if (Array.isArray(given)) {
    if (isTrace(inherited)) return given;
    return given.map((group) => byKey(Array.isArray(inherited) ? namesake(group, inherited) : inherited, group));
  }
  if (Array.isArray(inherited) && isMapping(given)) return inherited.map((group) => byKey(group, given));
  return byKey(inherited, given);
}

/** Where a scenario has a key of one of an ISP's groups, which may be inherited. Nothing for any other path. */
export function writtenPathOfGroup({ defaults, isps }: Mapping, path: KeyPath): KeyPath | undefined {
  const [top, isp, section, place, ...below] = path;
  if (top !== "isps" || section !== "demand" || typeof place !== "number") return undefined;
  const [own, inherited] = [Object(isps)[isp!]?.demand, Object(defaults).demand];
  const has = (group: unknown): boolean => isMapping(group) && below[0]! in group;
  if (!Array.isArray(own)) return has(own) ? ["isps", isp!, "demand", ...below] : ["defaults", ...path.slice(2)];
  const source = Array.isArray(inherited) ? namesake(own[place], inherited) : inherited;
  if (has(own[place]) || !has(source)) return [...path];
  return ["defaults", "demand", ...(Array.isArray(inherited) ? [inherited.indexOf(source)] : []), ...below];
}

function isTrace(demand: unknown): boolean {
  return isMapping(demand) && "trace" in demand;
}

function namesake(group: unknown, groups: unknown[]): unknown {
  const nameOf = (each: unknown): string => String(isMapping(each) && each.name).trim();
  return groups.find((other) => nameOf(other) === nameOf(group));
}

function byKey(inherited: unknown, given: unknown): unknown {
  if (!isMapping(inherited) || !isMapping(given)) return given;
  const way = Object.keys(SUPERSEDED).find((key) => key in given);
  const kept = Object.entries(inherited).filter(([name]) => way === undefined || !SUPERSEDED[way]!.includes(name));
  return { ...Object.fromEntries(kept), ...given };
}
