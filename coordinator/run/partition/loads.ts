import { neighboursOf } from "../../../shared/plan/agent-plan.js";
import { beatsApart } from "../../../shared/plan/cadence.js";
import { timingsOf } from "./cadences.js";
import type { Partition, Traffic } from "./traffic.js";

// Measured with the benchmarks in docs/evidence/performance.md. On another machine they change alike, and their ratios are what counts.
const LEAST_EVENT_SECONDS = 110e-9;
/** For each of the two agents. */
export const CROSSING_SECONDS = 60e-9;
/** To send one and take one in. */
export const BATCH_SECONDS = 45e-6;

/** What an agent's first events cost beyond that, while V8 compiles, and how much that comes to. */
const COLD_EVENT_SECONDS = 1.5e-6;
const WARM_UP_SECONDS = 1.2;
/** Agents that take turns on a core find its cache filled by the others. */
const CROWDING = 1.6;
/** One way, within a cluster. */
const NETWORK_DELAY_SECONDS = 100e-6;

/** What is expected of an agent during a whole run. */
export interface Load {
  routers: number;
  entries: number;
  schemeBytes: number;
  events: number;
  /** The packets that it sends to other agents, and those that they send to it. */
  crossings: number;
  /** Those that it sends. */
  batches: number;
  rounds: number;
}

export function loadsOf(traffic: Traffic, partition: Partition): Load[] {
  const { agents, owners } = partition;
  const loads = Array.from(
    { length: agents },
    (): Load => ({ routers: 0, entries: 0, schemeBytes: 0, events: 0, crossings: 0, batches: 0, rounds: 0 }),
  );
  owners.forEach((agent, router) => {
    const load = loads[agent]!;
    load.routers++;
    load.entries += traffic.entries[router]!;
    load.schemeBytes += traffic.schemeBytes[router]!;
    load.events += traffic.events[router]!;
  });
  for (const { from, to, packets } of traffic.links) {
    if (owners[from] === owners[to]) continue;
    loads[owners[from]!]!.crossings += packets;
    loads[owners[to]!]!.crossings += packets;
  }
  const events = loads.reduce((sum, load) => sum + load.events, 0);
  timingsOf(traffic, partition).forEach((timing, agent) => {
    const { beatNs, diameter, longestStretchBeats } = timing.cadence;
    const load = loads[agent]!;
    for (const neighbour of neighboursOf(timing)) {
      const perBeat = 1 / beatsApart(timing.lookaheadNs[neighbour]!, beatNs) + (diameter - 1) / longestStretchBeats;
      // Idle time is skipped, at the price of a survey for about every other event.
      const batches = Math.min((traffic.durationNs / beatNs) * perBeat, (diameter * events) / 2);
      load.batches += batches;
      load.rounds = Math.max(load.rounds, batches);
    }
  });
  return loads;
}

/** The same work in one process. */
export function inOneProcess(loads: readonly Load[]): Load {
  const total = (key: keyof Load): number => loads.reduce((sum, load) => sum + load[key], 0);
  return {
    routers: total("routers"),
    entries: total("entries"),
    schemeBytes: total("schemeBytes"),
    events: total("events"),
    crossings: 0,
    batches: 0,
    rounds: 0,
  };
}

/** An event waits longer for memory, the more routers and entries its machine has. */
export function eventSeconds({ routers, entries }: Pick<Load, "routers" | "entries">): number {
  return LEAST_EVENT_SECONDS * Math.max(1, routers / 100) ** 0.12 * (1 + 1.8 * Math.log10(1 + entries / 2e4));
}

/** An agent's processor time once it is warm, on a machine that holds so much. */
export function workSeconds({ events, crossings, batches }: Load, machine: Load): number {
  return events * eventSeconds(machine) + crossings * CROSSING_SECONDS + batches * BATCH_SECONDS;
}

function warmUpSeconds({ events }: Load): number {
  return Math.min(WARM_UP_SECONDS, events * COLD_EVENT_SECONDS);
}

/** A run's time without its set-up, if all agents share so many cores. */
export function secondsOnCores(loads: readonly Load[], cores: number): number {
  const machine = inOneProcess(loads);
  const works = loads.map((load) => warmUpSeconds(load) + workSeconds(load, machine));
  const allSeconds = works.reduce((sum, work) => sum + work) * (loads.length > cores ? CROWDING : 1);
  return Math.max(...works, allSeconds / cores);
}

/** The same if each has a machine. */
export function secondsOnCluster(loads: readonly Load[]): number {
  const secondsOf = (load: Load): number =>
    warmUpSeconds(load) + workSeconds(load, load) + load.rounds * NETWORK_DELAY_SECONDS;
  return Math.max(...loads.map(secondsOf));
}
