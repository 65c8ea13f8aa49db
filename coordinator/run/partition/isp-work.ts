import { choose, type PolicyNames, type SchemeCost } from "../../../shared/scenario/policy.js";
import { meanSizeBytes } from "../../../shared/scenario/workload.js";
import type { World, WorldIsp } from "../../world/world.js";

/** How many Interests a request takes. */
export function chunksOf({ settings: { catalog } }: World): number {
  return catalog.chunk === undefined ? 1 : Math.ceil(meanSizeBytes(catalog.size) / catalog.chunk);
}

/** How many packets each router's cache holds. */
export function capacitiesOf({ plan: { caches }, trace }: WorldIsp, { settings: { catalog } }: World): Float64Array {
  const objectBytes = trace?.meanSizeBytes ?? meanSizeBytes(catalog.size);
  const packetBytes = Math.max(1, Math.min(objectBytes, catalog.chunk ?? objectBytes));
  return Float64Array.from(caches.sizes, (size, router) =>
    caches.policies[caches.policyOf[router]!]?.unit === "bytes" ? size / packetBytes : size,
  );
}

/** How many packets each router's cache is offered at the start. */
export function preloadedAt({ plan }: WorldIsp, chunks: number): Float64Array {
  const packets = new Float64Array(plan.routerNames.length);
  for (const { routers, objects } of plan.preloads ?? []) {
    const count = objects === "popular" ? Number.POSITIVE_INFINITY : objects.to - objects.from + 1;
    for (const router of routers) packets[router]! += chunks * count;
  }
  return packets;
}

/** What an ISP's scheme says that it adds. */
export function schemeCost(isp: WorldIsp, world: World, policies: PolicyNames): SchemeCost {
  const { plan, forecast, trace } = isp;
  const [scheme, parameters] = plan.scheme ? choose(policies.scheme, plan.scheme) : [];
  if (!scheme?.cost) return { events: 0, memoryBytes: 0 };
  const [capacities, chunks] = [capacitiesOf(isp, world), chunksOf(world)];
  return scheme.cost(parameters!, {
    routers: capacities.length,
    caches: capacities.filter((capacity) => capacity > 0).length,
    capacity: capacities.reduce((sum, capacity) => sum + capacity, 0),
    names: chunks * (trace?.requests ?? world.settings.catalog.objects ?? forecast.requests),
    requests: chunks * forecast.requests,
    durationNs: forecast.endNs - (trace?.startNs ?? 0),
    replacements: plan.caches.policies.map(({ replacement }) => replacement.type),
  });
}
