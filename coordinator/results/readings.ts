import type { Settings } from "../../shared/plan.js";
import type { AgentReport, MeterReading, PortCounts } from "../../shared/report.js";
import { addDrops, type Drops, dropsAt } from "../../shared/report.js";

/** What was measured at the ends of links, by port, and over how long. */
export interface PortReadings {
  countsAt: ReadonlyMap<number, PortCounts>;
  /** Only where a packet has waited. */
  longestWaitNsAt: ReadonlyMap<number, number>;
  meterAt: ReadonlyMap<number, MeterReading>;
  measuredNs: number;
  usualIntervalNs: number;
}

export function portReadings({ durationNs, measuring }: Settings, reports: readonly AgentReport[]): PortReadings {
  const countsAt = new Map<number, PortCounts>();
  const longestWaitNsAt = new Map<number, number>();
  for (const { ports, portCounts, longestWaitsNs } of reports) {
    for (const [place, port] of ports.entries()) {
      countsAt.set(port, portCounts[place]!);
      if (longestWaitsNs[place]! > 0) longestWaitNsAt.set(port, longestWaitsNs[place]!);
    }
  }
  const meterAt = new Map(reports.flatMap(({ meters }) => meters.map((meter) => [meter.port, meter])));
  const endNs = Number.isFinite(durationNs) ? durationNs : lastRequestNs(reports);
  const measuredNs = Math.max(0, endNs - measuring.fromNs);
  return { countsAt, longestWaitNsAt, meterAt, measuredNs, usualIntervalNs: measuring.usualIntervalNs };
}

export function lastRequestNs(reports: readonly AgentReport[]): number {
  return Math.max(...reports.map((report) => report.lastRequestNs));
}

export function dropsOver(ports: readonly number[], { countsAt }: PortReadings): Drops {
  return addDrops(ports.flatMap((port) => countsAt.get(port) ?? []).map(dropsAt));
}
