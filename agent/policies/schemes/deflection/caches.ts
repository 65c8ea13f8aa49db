import { InputError } from "../../../../shared/base/errors.js";
import type { SchemeSetting } from "../../../../shared/scenario/policy.js";
import type { IspView } from "../../../contracts/isp-view.js";

/** What no deflection scheme can work with. */
export function refuseCaches({ hasCaches, placements }: SchemeSetting): string | undefined {
  if (!hasCaches) return "deflects Interests to caches, and this ISP has none. Give it a cache.size.";
  const other = placements.find((placement) => placement !== "lce");
  return (
    other && `decides where Data is stored, so it cannot go with the placement "${other}". Remove cache.placement.`
  );
}

/** The routers that have a cache. Their capacities are all in one unit. */
export function cachesOf(isp: IspView): number[] {
  const caches = [...isp.routers.keys()].filter((router) => isp.capacityOf(router) > 0);
  if (new Set(caches.map((router) => isp.countsBytes(router))).size > 1) {
    throw new InputError(
      `${isp.name} has caches in packets and caches in bytes, but its scheme must compare their sizes. ` +
        "Give all its cache sizes in one unit.",
    );
  }
  return caches;
}
