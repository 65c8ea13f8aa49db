import { KeyError, within } from "../../shared/base/errors.js";
import { destinationOf } from "../../shared/plan/destinations.js";
import type { IspPlan, Settings } from "../../shared/plan/plan.js";
import { FIRST_TRACE_OBJECT } from "../../shared/plan/trace-block.js";
import type { PolicyNames } from "../../shared/scenario/policy.js";
import { choose } from "../../shared/scenario/policy.js";
import type { IspSpec } from "../../shared/scenario/schema.js";
import type { LoadContext } from "../input/text/context.js";
import type { SpooledTrace } from "../input/trace/spooled-trace.js";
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
  if (typeof wanted === "object" && !routeLengths.some(Number.isFinite)) throw new KeyError([], NO_ROUTE);
  const fetchNs = (): number => guessFetchNs({ ...wiring, map, routeLengths }, settings);
  const {
    plan: demand,
    forecast,
    trace,
  } = await within(["demand"], () => planDemand(wanted, map, settings, context, fetchNs));
  try {
    if (typeof wanted === "object") checkRoutes(map.name, routeLengths, trace, settings, context.note);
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
    noteHomes(plan, policies, context.note);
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

function noteHomes(
  { name, scheme, caches, preloads = [] }: IspPlan,
  policies: PolicyNames,
  note: (line: string) => void,
): void {
  const stores = caches.sizes.filter((size) => size > 0).length;
  if (
    !scheme ||
    !choose(policies.scheme, scheme)[0].homes ||
    preloads.every(({ routers }) => routers.length === stores)
  )
    return;
  note(
    `${name}: the scheme ${scheme.type} decides which router holds an object, so the routers that cache.preload selects get only their own share of its objects. Preload all routers.`,
  );
}

/** An ISP hears if it lacks a route to some of the objects that it may ask for. */
function checkRoutes(
  isp: string,
  lengths: Float32Array,
  trace: SpooledTrace | undefined,
  { destinations, catalog }: Settings,
  note: (line: string) => void,
): void {
  const { starts, modulus } = destinations;
  const hasNames = trace !== undefined && !trace.asksForCatalog;
  const last = catalog.objects ?? Number.POSITIVE_INFINITY;
  // One object for each set of producers. A trace's objects lie beyond every range.
  const objects = (hasNames ? [FIRST_TRACE_OBJECT] : starts)
    .flatMap((start) => Array.from({ length: modulus }, (_, step) => start + step))
    .filter((object) => hasNames || object <= last);
  const unrouted = objects.filter((object) => !Number.isFinite(lengths[destinationOf(destinations, object)]));
  if (hasNames && starts.length > 1) {
    if (unrouted.length === objects.length)
      throw new KeyError(
        ["demand", "trace"],
        `has no route to its objects. ${RANGES_OF_TRACE}, or give ${isp} transit.`,
      );
    note(`${isp} asks no producer that has a range of objects. ${RANGES_OF_TRACE}.`);
  }
  if (unrouted.length > 0) {
    note(
      `${isp} has no route to a part of ${hasNames ? "its trace's objects" : "the catalogue"}, so its requests for those objects will fail. Give it transit, or add a producer of them.`,
    );
  }
}

const RANGES_OF_TRACE =
  "A producer's range holds ids of the catalogue, and a trace's objects have names, even if those are digits. " +
  "Give the producers objects: all, or parts such as { part: 1, of: 2 }";

const NO_ROUTE =
  "has demand, but no route to the content. Give it transit, such as [{ at: r1, delay: 20ms }], " +
  "or a producer, or make it a customer of an ISP that has one. A peer does not lend its transit.";
