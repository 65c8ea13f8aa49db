import { countAtMost } from "../../../../shared/maths/bisect.js";
import type { IspView } from "../../../contracts/isp-view.js";
import { Route } from "../../../contracts/route.js";
import type { Scheme } from "../../../contracts/scheme.js";
import { NONE } from "../../../tables/record-pool.js";
import type { Allocation } from "./packing.js";

/** Where each placed object is. It is plain data that never changes, so all routers can share one. */
export interface Directory {
  /** In ascending order. */
  readonly objects: readonly number[];
  readonly caches: readonly number[];
}

export type Table = ReturnType<NonNullable<Scheme["table"]>>;

export function directoryOf(allocation: Allocation): Directory {
  const entries = [...allocation].sort(([a], [b]) => a.object - b.object);
  return { objects: entries.map(([{ object }]) => object), caches: entries.map(([, cache]) => cache) };
}

/** -1 for an object without a place. */
export function cacheOf({ objects, caches }: Directory, object: number): number {
  const place = countAtMost(objects, object) - 1;
  return place >= 0 && objects[place] === object ? caches[place]! : NONE;
}

export function routeOf(directory: Directory, object: number): number {
  const cache = cacheOf(directory, object);
  return cache === NONE ? Route.direct : Route.towards(cache);
}

export function tableOf({ objects, caches }: Directory, isp: IspView, most: number): Table {
  const rows = objects
    .slice(0, most)
    .map((name, place) => ({ name, at: `${isp.name}/${isp.routers[caches[place]!]}` }));
  return { size: objects.length, rows };
}
