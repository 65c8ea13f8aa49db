import type { Settings } from "../../shared/plan.js";
import type { AgentReport, MeterReading, PortCounts } from "../../shared/report.js";

/** What was measured at the ends of links, by port, and over how long. */
export interface PortReadings {
  countsAt: ReadonlyMap<number, PortCounts>;
  meterAt: ReadonlyMap<number, MeterReading>;
  measuredNs: number;
}

export function portReadings({ durationNs, warmupNs }: Settings, reports: readonly AgentReport[]): PortReadings {
  const countsAt = new Map<number, PortCounts>();
  for (const { ports, portCounts } of reports)
    for (const [i, port] of ports.entries()) countsAt.set(port, portCounts[i]!);
  const meterAt = new Map(reports.flatMap(({ meters }) => meters.map((meter) => [meter.port, meter])));
  const endNs = Number.isFinite(durationNs) ? durationNs : Math.max(...reports.map((report) => report.lastRequestNs));
  return { countsAt, meterAt, measuredNs: Math.max(0, endNs - warmupNs) };
}
