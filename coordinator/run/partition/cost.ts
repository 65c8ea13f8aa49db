import { totalmem } from "node:os";
import { getHeapStatistics } from "node:v8";
import { formatBytes, formatRoughTime, roughly } from "../../../shared/base/units.js";
import type { World } from "../../world/world.js";
import { inOneProcess, type Load, secondsOnCluster, secondsOnCores } from "./loads.js";

// Fitted to the benchmarks in docs/evidence/performance.md.
const LEAST_SECONDS = 0.01;
const ROUTER_SECONDS = 30e-6;
const ROUTE_SECONDS = 0.4e-6;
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

/** How many times as fast as one process a partition is expected to be, without the set-up. */
export interface SpeedUp {
  /** All events over the busiest agent's. */
  byEvents: number;
  /** With the cores of this machine. */
  here: number;
  /** With a machine for each agent, 0.1 ms apart. */
  onCluster: number;
}

/** `cores` is how many agents can work at once. */
export function estimateCost(world: World, loads: readonly Load[], cores: number): Cost {
  const { routers, entries, schemeBytes } = inOneProcess(loads);
  const routes = world.isps.length * world.settings.destinations.count;
  const heapBytes = loads.map((load) => ROUTER_HEAP_BYTES * load.routers + load.schemeBytes / 2);
  const tables = ROUTER_BYTES * routers + ENTRY_BYTES * entries + ROUTE_BYTES * routes;
  return {
    seconds: LEAST_SECONDS + ROUTER_SECONDS * routers + ROUTE_SECONDS * routes + secondsOnCores(loads, cores),
    memoryBytes: PROCESS_BYTES * loads.length + tables + schemeBytes,
    heapBytes: Math.max(...heapBytes, ROUTER_HEAP_BYTES * routers),
  };
}

export function estimateSpeedUp(loads: readonly Load[], cores: number): SpeedUp {
  const all = inOneProcess(loads);
  const aloneSeconds = secondsOnCores([all], 1);
  return {
    byEvents: all.events / Math.max(...loads.map(({ events }) => events)),
    here: aloneSeconds / secondsOnCores(loads, cores),
    onCluster: aloneSeconds / secondsOnCluster(loads),
  };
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
      `${what} may take about ${formatRoughTime(seconds)}. To shorten it, lower run.duration or the demand.`,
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
