import type { CachePolicy } from "../../shared/plan/plan.js";
import { choose } from "../../shared/scenario/policy.js";
import type { IspView } from "../contracts/isp-view.js";
import type { Registry } from "../contracts/registry.js";
import type { StoreView } from "../contracts/replacement.js";
import type { Isp } from "./routers/isp.js";
import type { Router } from "./routers/router.js";
import { ContentStore } from "./tables/content-store.js";

/** What a store has while its own policy waits for a trace to be read. It keeps the entries in their order. */
const UNTIL_SET_UP = { type: "fifo", parameters: {} };

const alike = (a: unknown, b: unknown): boolean => a === b || JSON.stringify(a) === JSON.stringify(b);

/**
 * Gives the routers the caches of the ISP's plan. What a router has already keeps its state as far as it can: a store
 * that shrinks gives up its victims, and one with a new replacement policy is filled from the old.
 */
export function installCaches(isp: Isp, routers: readonly Router[], registry: Registry): void {
  const { sizes, policies, policyOf } = isp.plan.caches;
  const { settings, arena, stores } = isp.surroundings;
  const freshnessNs = settings.catalog.freshness;
  const setups = isp.replacementSetups?.caches === isp.plan.caches ? isp.replacementSetups.setups : undefined;
  const installerOf = (cache: CachePolicy, place: number): ((router: Router, capacity: number) => void) => {
    const [placement, placementParameters] = choose(registry.placement, cache.placement);
    const [replacement, replacementParameters] = choose(registry.replacement, cache.replacement);
    return (router: Router, capacity: number): void => {
      const { store: old, cachePolicy: before } = router;
      if (capacity === 0) router.store = undefined;
      else if (old && before?.unit === cache.unit && alike(before.replacement, cache.replacement)) old.resize(capacity);
      else if (replacement.setUp && !setups?.has(place)) {
        installerOf({ ...cache, replacement: UNTIL_SET_UP }, place)(router, capacity);
        return;
      } else {
        const create = (store: StoreView) => replacement.create(replacementParameters, store, setups?.get(place));
        const options = { capacity, countsBytes: cache.unit === "bytes", freshnessNs, arena };
        router.store = stores?.make(options, create, router) ?? new ContentStore(options, create, router);
        old?.pourInto(router.store);
      }
      if (old !== router.store) old?.names.leaveArena();
      const keepsPlacement = alike(before?.placement, cache.placement) && (old?.capacity ?? 0) > 0 === capacity > 0;
      if (!keepsPlacement) router.placement = placement.create(placementParameters, router);
      router.cachePolicy = cache;
    };
  };
  const installers = policies.map(installerOf);
  for (const router of routers) {
    const install = installers[policyOf[router.index]!];
    if (install) install(router, sizes[router.index]!);
    else removeCache(router);
  }
}

/** Sets up the replacement policies that need it, and puts them into the stores that `installCaches` has made. */
export async function setUpReplacements(
  isp: Isp,
  routers: readonly Router[],
  registry: Registry,
  view: IspView,
): Promise<void> {
  const { caches } = isp.plan;
  const setups = new Map<number, unknown>();
  for (const [place, { replacement }] of caches.policies.entries()) {
    const [policy, parameters] = choose(registry.replacement, replacement);
    if (!policy.setUp) continue;
    const own = routers
      .map(({ index }) => index)
      .filter((at) => caches.policyOf[at] === place && caches.sizes[at]! > 0);
    if (own.length > 0) setups.set(place, await policy.setUp(parameters, view, own));
  }
  isp.replacementSetups = { caches, setups };
  const waiting = routers.filter(({ index, isDown }) => !isDown && setups.has(caches.policyOf[index]!));
  if (waiting.length > 0) installCaches(isp, waiting, registry);
}

export function removeCache(router: Router): void {
  router.store?.names.leaveArena();
  router.store = undefined;
  router.placement = undefined;
  router.cachePolicy = undefined;
}
