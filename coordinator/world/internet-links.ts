import { NS_PER_MS } from "../../shared/base/units.js";
import type { TransitSpec } from "../../shared/scenario/schema.js";
import type { Internet } from "../input/topology/internet.js";
import type { BorderBuilder } from "./borders.js";
import type { LinkEnd } from "./directory.js";
import { byDegree } from "./select.js";
import { ValleyFreeRoutes } from "./valley-free.js";
import type { IspMap } from "./world.js";

/** For an ISP at the top of an internet, where `defaults` gives no transit. */
export const DEFAULT_TRANSIT: TransitSpec[] = [{ at: { highest: "degree", count: 1 }, delay: 20 * NS_PER_MS, hops: 0 }];

/** Adds an internet's links. An end with no router named takes turns among the best-connected fifth of its ISP. */
export function addInternetLinks(internet: Internet, maps: readonly IspMap[], builder: BorderBuilder): void {
  const hubs: number[][] = [];
  const endOf = ({ isp, router }: Internet["links"][number]["from"]): LinkEnd => {
    const map = maps[isp]!;
    const named = router === undefined ? undefined : map.indexOf.get(router);
    if (named !== undefined) return { isp, router: named };
    hubs[isp] ??= byDegree([...map.routers.keys()], map).slice(0, Math.ceil(map.routers.length / 5));
    return { isp, router: hubs[isp][builder.borders[isp]!.length % hubs[isp].length]! };
  };
  for (const link of internet.links) builder.connect(link.relation, [endOf(link.from), endOf(link.to)], link);
}

/**
 * Calls `giveTransit` for those of the candidates that have no provider. Real data also has rings of ISPs that are
 * each other's providers; one of each such ring gets transit too, or none of them would have a route.
 */
export function giveTransitToTop(
  candidates: number[],
  builder: BorderBuilder,
  giveTransit: (isp: number) => void,
): void {
  const providerOf = (isp: number): number | undefined =>
    builder.borders[isp]!.find(({ relation }) => relation === "provider")?.neighbour;
  for (const isp of candidates) if (providerOf(isp) === undefined) giveTransit(isp);

  const eligible = new Set(candidates);
  let routes = new ValleyFreeRoutes(builder.borders).towards([]);
  for (const start of candidates) {
    if (routes.length[start] !== Number.POSITIVE_INFINITY) continue;
    const seen = new Set<number>();
    let isp: number | undefined = start;
    for (; isp !== undefined && !seen.has(isp); isp = providerOf(isp)) seen.add(isp);
    if (isp === undefined || !eligible.delete(isp)) continue;
    giveTransit(isp);
    routes = new ValleyFreeRoutes(builder.borders).towards([]);
  }
}
