import type { Settings } from "../../shared/plan/plan.js";
import type { AgentTally, MeterReading, PortCounts } from "../../shared/results/tally.js";
import { addDrops, type Drops, dropsAt } from "../../shared/results/tally.js";

/** What was measured at the ends of links, by port, and over how long. */
export interface PortReadings {
  countsAt: ReadonlyMap<number, PortCounts>;
  /** Only where a packet has waited. */
  longestWaitNsAt: ReadonlyMap<number, number>;
  meterAt: ReadonlyMap<number, MeterReading>;
  fromNs: number;
  measuredNs: number;
  usualIntervalNs: number;
}

export function portReadings({ durationNs, measuring }: Settings, tallies: readonly AgentTally[]): PortReadings {
  const countsAt = new Map<number, PortCounts>();
  const longestWaitNsAt = new Map<number, number>();
  for (const { ports, portCounts, longestWaitsNs } of tallies) {
    for (const [place, port] of ports.entries()) {
      countsAt.set(port, portCounts[place]!);
      if (longestWaitsNs[place]! > 0) longestWaitNsAt.set(port, longestWaitsNs[place]!);
    }
  }
  const meterAt = new Map(tallies.flatMap(({ meters }) => meters.map((meter) => [meter.port, meter])));
  const endNs = Number.isFinite(durationNs) ? durationNs : lastRequestNs(tallies);
  const measuredNs = Math.max(0, endNs - measuring.fromNs);
  return { countsAt, longestWaitNsAt, meterAt, measuredNs, ...measuring };
}

export function lastRequestNs(tallies: readonly AgentTally[]): number {
  return Math.max(...tallies.map((tally) => tally.lastRequestNs));
}

export function dropsOver(ports: readonly number[], { countsAt }: PortReadings): Drops {
  return addDrops(ports.flatMap((port) => countsAt.get(port) ?? []).map(dropsAt));
}

export type MeasuredTime = Pick<PortReadings, "fromNs" | "measuredNs">;
