import { totalmem } from "node:os";
import { getHeapStatistics } from "node:v8";
import { formatBytes, formatRoughTime, roughly } from "../../../shared/base/units.js";
import type { AgentPlan } from "../../../shared/plan/agent-plan.js";
import { choose, type PolicyNames, type SchemeCost } from "../../../shared/scenario/policy.js";
import { meanSizeBytes } from "../../../shared/scenario/workload.js";
import type { World, WorldIsp } from "../../world/world.js";
import type { Traffic } from "./traffic.js";

// Fitted to the benchmarks in docs/performance.md.
const LEAST_EVENT_SECONDS = 120e-9;
const LEAST_SECONDS = 0.01;
const ROUTER_SECONDS = 30e-6;
const ROUTE_SECONDS = 0.4e-6;
const ROUND_SECONDS_PER_PEER = 50e-6;
const PROCESS_BYTES = 90e6;
const ROUTER_BYTES = 9000;
const ROUTER_HEAP_BYTES = 4000;
const ENTRY_BYTES = 36;
const ROUTE_BYTES = 12;
const LONG_SECONDS = 3600;

/** What a run is expected to take. It gives only the order of magnitude. */
export interface Cost {
  seconds: number;
  /** Of all its processes. */
  memoryBytes: number;
  /** The part of that in the JavaScript heap of its largest process, which Node limits. */
  heapBytes: number;
}

/** `cores` is how many agents can work at once. */
export function estimateCost(
  world: World,
  traffic: Traffic,
  plans: readonly AgentPlan[],
  policies: PolicyNames,
  cores: number,
): Cost {
  const { catalog, destinations } = world.settings;
  const chunks = catalog.chunk === undefined ? 1 : Math.ceil(meanSizeBytes(catalog.size) / catalog.chunk);
  const [work, schemeBytes] = [plans.map(() => 0), plans.map(() => 0)];
  const routersOf = plans.map(() => 0);
  let entries = 0;
  for (const { agent, shares } of plans) {
    for (const {
      isp: { index },
      routerOwners,
    } of shares) {
      const isp = world.isps[index]!;
      const first = traffic.firstRouter[index]!;
      const own = [...routerOwners.keys()].filter((router) => routerOwners[router] === agent);
      const part = own.length / routerOwners.length;
      const scheme = schemeCost(isp, world, chunks, policies);
      work[agent]! += part * scheme.events;
      schemeBytes[agent]! += part * scheme.memoryBytes;
      routersOf[agent]! += own.length;
      for (const router of own) {
        const events = chunks * traffic.events[first + router]!;
        work[agent]! += events;
        const names = isp.trace ? isp.trace.requests : (catalog.objects ?? Number.POSITIVE_INFINITY);
        const passing = isp.plan.scheme ? (chunks * isp.forecast.requests) / routerOwners.length : 0;
        entries += Math.min(packetsAt(isp, router, world), chunks * names, Math.max(events / 2, passing));
      }
    }
  }
  const routers = traffic.events.length;
  // An event waits longer for memory, the more routers and entries there are.
  const eventSeconds =
    LEAST_EVENT_SECONDS * Math.max(1, routers / 100) ** 0.4 * (1 + 0.9 * Math.log10(1 + entries / 5e4));
  const routes = world.isps.length * destinations.count;
  const events = sum(work);
  const lookaheadNs = Math.min(...plans.map(({ agent, lookaheadNs }) => Math.min(...lookaheadNs.toSpliced(agent, 1))));
  const rounds = Math.min(traffic.durationNs / lookaheadNs, events / 2);
  const heapBytes = plans.map((_, agent) => ROUTER_HEAP_BYTES * routersOf[agent]! + schemeBytes[agent]! / 2);
  const tables = ROUTER_BYTES * routers + ENTRY_BYTES * entries + ROUTE_BYTES * routes;
  return {
    seconds:
      LEAST_SECONDS +
      ROUTER_SECONDS * routers +
      ROUTE_SECONDS * routes +
      Math.max(...work, events / cores) * eventSeconds +
      rounds * (plans.length - 1) * ROUND_SECONDS_PER_PEER,
    memoryBytes: PROCESS_BYTES * plans.length + tables + sum(schemeBytes),
    heapBytes: Math.max(...heapBytes, ROUTER_HEAP_BYTES * routers),
  };
}

function packetsAt({ plan: { caches }, trace }: WorldIsp, router: number, { settings: { catalog } }: World): number {
  if (caches.policies[caches.policyOf[router]!]?.unit !== "bytes") return caches.sizes[router]!;
  const objectBytes = trace?.meanSizeBytes ?? meanSizeBytes(catalog.size);
  return caches.sizes[router]! / Math.max(1, Math.min(objectBytes, catalog.chunk ?? objectBytes));
}

function schemeCost(isp: WorldIsp, world: World, chunks: number, policies: PolicyNames): SchemeCost {
  const { plan, forecast, trace } = isp;
  const [scheme, parameters] = plan.scheme ? choose(policies.scheme, plan.scheme) : [];
  if (!scheme?.cost) return { events: 0, memoryBytes: 0 };
  const capacities = plan.routerNames.map((_, router) => packetsAt(isp, router, world));
  return scheme.cost(parameters!, {
    routers: capacities.length,
    caches: capacities.filter((capacity) => capacity > 0).length,
    capacity: sum(capacities),
    names: chunks * (trace?.requests ?? world.settings.catalog.objects ?? forecast.requests),
    requests: chunks * forecast.requests,
    durationNs: forecast.endNs - (trace?.startNs ?? 0),
    replacements: plan.caches.policies.map(({ replacement }) => replacement.type),
  });
}

/** Of runs that share so many processes. */
export function costOfAll(costs: readonly Cost[], jobs = 1): Cost {
  const most = (key: keyof Cost): number => costs.reduce((largest, cost) => Math.max(largest, cost[key]), 0);
  return {
    seconds: Math.max(most("seconds"), sum(costs.map(({ seconds }) => seconds)) / jobs),
    memoryBytes: most("memoryBytes") * Math.min(jobs, costs.length),
    heapBytes: most("heapBytes"),
  };
}

/** Warnings of hours of work, and if it is all done on this machine, of more memory than there is. */
export function aboutCost({ seconds, memoryBytes, heapBytes }: Cost, isHere: boolean, what = "This"): string[] {
  const availableBytes = Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);
  const { heap_size_limit: heapLimit } = getHeapStatistics();
  return [
    seconds > LONG_SECONDS &&
      `${what} may take about ${formatRoughTime(seconds)}. Fewer requests, by run.duration or demand, would shorten it.`,
    isHere &&
      memoryBytes > availableBytes &&
      `${what} may need about ${formatBytes(roughly(memoryBytes))} of memory, and this machine has ${formatBytes(availableBytes)}. ` +
        "Use smaller caches, fewer routers or more machines.",
    isHere &&
      heapBytes > heapLimit &&
      `${what} may need about ${formatBytes(roughly(heapBytes))} of Node's heap, which is limited to ${formatBytes(heapLimit)}. ` +
        `Set NODE_OPTIONS=--max-old-space-size=${Math.ceil(roughly(2 * heapBytes) / 1e6)}.`,
  ].filter((warning) => warning !== false);
}

const sum = (amounts: readonly number[]): number => amounts.reduce((total, amount) => total + amount, 0);
