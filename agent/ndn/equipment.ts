import type { CachePolicy } from "../../shared/plan.js";
import { choose } from "../../shared/policy.js";
import type { Registry } from "../registry.js";
import { IspView, type ReadTraceBlock } from "../schemes/isp-view.js";
import { ContentStore } from "./content-store.js";
import type { Isp } from "./isp.js";
import type { Router } from "./router.js";
import { RouterForScheme } from "./scheme-router.js";

/** Gives the routers their stores and placement policies. */
export function installCaches(isp: Isp, routers: readonly Router[], registry: Registry): void {
  const { sizes, policies, policyOf } = isp.plan.caches;
  const freshnessNs = isp.surroundings.settings.catalog.freshness;
  const installers = policies.map((cache: CachePolicy) => {
    const [placement, placementParameters] = choose(registry.placement, cache.placement);
    const [replacement, replacementParameters] = choose(registry.replacement, cache.replacement);
    return (router: Router, capacity: number): void => {
      const options = { capacity, countsBytes: cache.unit === "bytes", freshnessNs };
      if (capacity > 0)
        router.store = new ContentStore(options, (store) => replacement.create(replacementParameters, store), router);
      router.placement = placement.create(placementParameters, router);
    };
  });
  for (const router of routers) installers[policyOf[router.index]!]?.(router, sizes[router.index]!);
}

/** Sets the ISP's scheme up, and starts it on the routers. */
export async function installScheme(
  isp: Isp,
  routers: readonly Router[],
  registry: Registry,
  read: ReadTraceBlock,
): Promise<void> {
  if (!isp.plan.scheme) return;
  const [scheme, parameters] = choose(registry.scheme, isp.plan.scheme);
  const view = new IspView(isp, isp.surroundings.settings, read);
  const setup = await scheme.setUp?.(parameters, view);
  for (const router of routers) {
    router.scheme = scheme.create(parameters, new RouterForScheme(router, view, isp.surroundings.control), setup);
    router.scheme.start?.();
  }
}
