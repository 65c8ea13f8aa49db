import { KeyError, within } from "../../shared/base/errors.js";
import { destinationOf } from "../../shared/plan/destinations.js";
import type { IspPlan, Settings } from "../../shared/plan/plan.js";
import type { PolicyNames } from "../../shared/scenario/policy.js";
import type { IspSpec } from "../../shared/scenario/schema.js";
import type { LoadContext } from "../input/text/context.js";
import { planCaches } from "./caches.js";
import { planDemand } from "./demand.js";
import { guessFetchNs } from "./fetch-time.js";
import { planPreloads } from "./preloads.js";
import { checkReplacements } from "./replacements.js";
import { planScheme } from "./scheme.js";
import type { WorldIsp } from "./world.js";

/** An ISP that has its place in the world, but no caches, demand or scheme yet. */
type BareIsp = Pick<IspPlan, "index" | "links" | "firstPort" | "borders" | "routes"> &
  Pick<WorldIsp, "map" | "routeLengths">;

/** Gives an ISP its caches, demand and scheme. The caller must close its trace. */
export async function equipIsp(
  { map, routeLengths, ...wiring }: BareIsp,
  { cache, demand: wanted, scheme, strategy }: IspSpec,
  settings: Settings,
  policies: PolicyNames,
  context: LoadContext,
): Promise<WorldIsp> {
  if (typeof wanted === "object")
    checkRoutes(map.name, routeLengths, "trace" in wanted && wanted.trace !== undefined, settings, context.note);
  const fetchNs = (): number => guessFetchNs({ ...wiring, map, routeLengths }, settings);
  const {
    plan: demand,
    forecast,
    trace,
  } = await within(["demand"], () => planDemand(wanted, map, settings, context, fetchNs));
  try {
    const caches = within(["cache"], () => planCaches(cache, map, settings, trace));
    if (trace && settings.catalog.objects !== undefined && hasShare(cache)) {
      context.note(
        `${map.name}: its cache size is a share of the catalogue, not of its trace. For a share of the trace, remove catalog.objects.`,
      );
    }
    const equipped = { ...wiring, name: map.name, routerNames: map.routers.map(({ name }) => name), caches, demand };
    const preloads = within(["cache", "preload"], () => planPreloads(cache, equipped, map, settings, context.note));
    // Ahead of the scheme, so that a refusal names the cache.
    within(["cache"], () => checkReplacements({ ...equipped, preloads }, scheme, settings, policies));
    const plan: IspPlan = {
      ...equipped,
      strategy: strategy ?? settings.strategy,
      ...within(["scheme"], () => planScheme(scheme, equipped, settings, policies)),
    };
    if (preloads) plan.preloads = preloads;
    if (map.isPrivate) plan.isPrivate = true;
    return { plan, map, forecast, trace, routeLengths };
  } catch (error) {
    trace?.close();
    throw error;
  }
}

function hasShare(cache: IspSpec["cache"]): boolean {
  const sizes =
    typeof cache === "object" ? [cache.size, cache.total, ...(cache.overrides ?? []).map(({ size }) => size)] : [];
  return sizes.some((size) => size && "share" in size);
}

/** An ISP with demand must have a route to some objects, and hears if it lacks one to others. */
function checkRoutes(
  isp: string,
  lengths: Float32Array,
  hasTrace: boolean,
  settings: Settings,
  note: (line: string) => void,
): void {
  if (!lengths.some(Number.isFinite)) throw new KeyError([], NO_ROUTE);
  if (lengths.every(Number.isFinite)) return;
  const { starts, modulus } = settings.destinations;
  const last = hasTrace ? Number.POSITIVE_INFINITY : (settings.catalog.objects ?? 0);
  const objects = starts.flatMap((start) => Array.from({ length: modulus }, (_, i) => start + i));
  if (
    objects.some((object) => object <= last && !Number.isFinite(lengths[destinationOf(settings.destinations, object)]))
  ) {
    note(
      `${isp} has no route to a part of the catalogue, so its requests for those objects will fail. Give it transit, or add a producer of them.`,
    );
  }
}

const NO_ROUTE =
  "has demand, but no route to the content. Give it transit, such as [{ at: r1, delay: 20ms }], " +
  "or a producer, or make it a customer of an ISP that has one. A peer does not lend its transit.";
