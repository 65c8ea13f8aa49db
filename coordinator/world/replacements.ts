import { KeyError } from "../../shared/base/errors.js";
import { Graph } from "../../shared/maths/graph.js";
import type { IspPlan, Settings } from "../../shared/plan/plan.js";
import { rootsOf } from "../../shared/plan/route-table.js";
import { choose, type PolicyChoice, type PolicyNames } from "../../shared/scenario/policy.js";

export type Equipped = Pick<IspPlan, "routerNames" | "links" | "borders" | "routes" | "caches" | "demand" | "preloads">;

/** Asks each of the ISP's replacement policies whether it can run there. */
export function checkReplacements(
  isp: Equipped,
  scheme: PolicyChoice | undefined,
  { catalog, transfer, mayChange }: Settings,
  policies: PolicyNames,
): void {
  const { caches, routerNames, demand, preloads = [] } = isp;
  for (const [place, { placement, replacement }] of caches.policies.entries()) {
    const [policy, parameters] = choose(policies.replacement, replacement);
    if (!policy.refuse) continue;
    const routers = [...routerNames.keys()].filter((at) => caches.policyOf[at] === place && caches.sizes[at]! > 0);
    if (routers.length === 0) continue;
    const reached = reachedByNeighbours(isp);
    const preloaded = new Set(preloads.flatMap((preload) => [...preload.routers]));
    const problem = policy.refuse(parameters, {
      stores: routers.map((at) => ({
        router: routerNames[at]!,
        hearsNeighbours: reached.has(at),
        isPreloaded: preloaded.has(at),
      })),
      placement: placement.type,
      scheme: scheme?.type ?? "none",
      demand,
      catalog,
      transfer,
      mayChange,
    });
    if (problem) throw new KeyError([], `${policy.name} ${problem}`);
  }
}

/** The routers to which the ordinary routes bring Interests from another router, of this ISP or of another. */
function reachedByNeighbours({ routerNames, links, borders, routes, demand }: Equipped): Set<number> {
  const graph = new Graph(routerNames.length, links);
  const isBelow = ({ relation }: (typeof borders)[number]): boolean =>
    relation === "customer" || relation === "sibling";
  const reached = new Set<number>();
  for (const ends of routes.ways) {
    const { arc } = graph.treeTowards(rootsOf(ends, borders));
    // Peers and providers are offered only the routes that cost nothing.
    const isFree = ends.producers.length > 0 || ends.exits.some((exit) => isBelow(borders[exit]!));
    const entrances = borders.filter(
      (border, place) => border.relation !== "transit" && (isFree || isBelow(border)) && !ends.exits.includes(place),
    );
    const onWay = new Set(entrances.map(({ router }) => router));
    const followRoute = (router: number): void => {
      if (arc[router]! >= 0) onWay.add(graph.head[arc[router]!]!);
    };
    for (const router of demand?.routers ?? []) followRoute(router);
    for (const router of onWay) {
      followRoute(router);
      reached.add(router);
    }
  }
  return reached;
}
