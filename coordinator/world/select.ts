import { KeyError, type KeyPath, suggest } from "../../shared/base/errors.js";
import { sortedBy } from "../../shared/base/order.js";
import { plural } from "../../shared/base/units.js";
import { type Random, randomStream, sample } from "../../shared/maths/random.js";
import type { Selector } from "../../shared/scenario/selector.js";
import type { IspMap } from "./world.js";

/** The routers that `at` selects, in ascending order. Each `purpose` draws from a stream of its own. */
export function selectRouters(at: Selector, map: IspMap, seed: number, purpose: string): number[] {
  return select(at, map, () => randomStream(seed, "select", map.name, purpose)).sort((a, b) => a - b);
}

/** A purpose for each entry of a list that has no order. They are numbered by what they say, not by where they stand. */
export function purposesOf(kind: string, entries: readonly { at: Selector }[]): string[] {
  const sorted = sortedBy([...entries.keys()], (place) => {
    const { at, ...rest } = entries[place]!;
    return [JSON.stringify(Array.isArray(at) ? at.toSorted() : at), JSON.stringify(rest)];
  });
  const purposes: string[] = [];
  for (const [rank, place] of sorted.entries()) purposes[place] = `${kind} ${rank}`;
  return purposes;
}

/** A router of this ISP, named with or without the ISP. */
export function findRouter(name: string, map: IspMap, path: KeyPath): number {
  const bare = name.startsWith(`${map.name}/`) ? name.slice(map.name.length + 1) : name;
  const index = map.indexOf.get(name) ?? map.indexOf.get(bare);
  if (index !== undefined) return index;
  const lack = map.isPrivate ? `is private, and "${bare}" is not among its borders` : `has no router "${bare}"`;
  throw new KeyError(path, `${map.name} ${lack}. ${suggest(bare, [...map.indexOf.keys()])}`);
}

/** Routers from the most links to the fewest, and then by name. */
export function byDegree(routers: readonly number[], { graph }: IspMap): number[] {
  return routers.toSorted((a, b) => graph.degree(b) - graph.degree(a) || a - b);
}

function select(at: Selector, map: IspMap, stream: () => Random): number[] {
  if (at === "all") return [...map.routers.keys()];
  if (typeof at === "string") return [findRouter(at, map, ["at"])];
  if (Array.isArray(at)) {
    const chosen = new Set<number>();
    at.forEach((name, place) => {
      const router = findRouter(name, map, ["at", place]);
      if (chosen.has(router)) throw new KeyError(["at", place], `"${name}" is listed twice. Remove one.`);
      chosen.add(router);
    });
    return [...chosen];
  }

  const pool = at.role === undefined ? [...map.routers.keys()] : withRole(at.role, map);
  const enough = (count: number, key: string): number => {
    if (count <= pool.length) return count;
    const which = at.role === undefined ? "" : " of that role";
    throw new KeyError(
      ["at", key],
      `asks for ${count}, but ${map.name} has ${plural(pool.length, "router")}${which}. Lower it.`,
    );
  };
  if ("random" in at) return sample(pool, enough(at.random, "random"), stream());
  if ("highest" in at) return byDegree(pool, map).slice(0, enough(at.count, "count"));
  if ("perCity" in at) return perCity(at.perCity, pool, map, stream());
  return pool;
}

function withRole(role: string, map: IspMap): number[] {
  const found = [...map.routers.keys()].filter((index) => map.routers[index]!.role === role);
  if (found.length > 0) return found;
  const roles = [...new Set(map.routers.flatMap((router) => router.role ?? []))];
  const remedy =
    roles.length > 0 ? suggest(role, roles) : "Its map has no roles: select by name, or with { random: n }.";
  throw new KeyError(["at", "role"], `no router of ${map.name} has the role "${role}". ${remedy}`);
}

/** A city with fewer routers than asked for gives all that it has. */
function perCity(count: number, pool: number[], map: IspMap, random: Random): number[] {
  const cities = new Map<string, number[]>();
  for (const index of pool) {
    const { city } = map.routers[index]!;
    if (city === undefined) continue;
    if (!cities.has(city)) cities.set(city, []);
    cities.get(city)!.push(index);
  }
  if (cities.size === 0) {
    throw new KeyError(
      ["at", "perCity"],
      `the map of ${map.name} has no cities. Select by name, or with { random: n }.`,
    );
  }
  return [...cities.values()].flatMap((routers) => sample(routers, Math.min(count, routers.length), random));
}
