import { NS_PER_SECOND } from "../../shared/base/units.js";
import type { Price } from "../../shared/plan/plan.js";
import type { MeterReading } from "../../shared/results/tally.js";
import type { World } from "../world/world.js";
import type { PortReadings } from "./readings.js";
import { ratio } from "./statistics.js";

/** What each ISP pays its providers, and what its customers pay it. */
export function bills(world: World, readings: PortReadings): { bill: number; income: number }[] {
  const accounts = world.isps.map(() => ({ bill: 0, income: 0 }));
  for (const { plan } of world.isps) {
    for (const { price, bitsPerSecond, port, neighbour } of plan.borders) {
      if (!price || neighbour < 0) continue;
      const charge = chargeFor(readings.meterAt.get(port)!, { price, bitsPerSecond }, readings);
      accounts[plan.index]!.bill += charge;
      accounts[neighbour]!.income += charge;
    }
  }
  return accounts;
}

/**
 * By percentile, the top 5% of the whole intervals are dropped, and the highest that remains is billed. A measured time
 * that is shorter than one interval is the only sample.
 */
export function chargeFor(
  { bytes, samples }: MeterReading,
  { price, bitsPerSecond = Number.POSITIVE_INFINITY }: { price: Price; bitsPerSecond: number | undefined },
  { measuredNs, usualIntervalNs }: Pick<PortReadings, "measuredNs" | "usualIntervalNs">,
): number {
  if ("perGB" in price) return (price.perGB * bytes) / 1e9;
  const intervalNs = price.intervalNs ?? usualIntervalNs;
  const intervals = new Float64Array(Math.max(1, Math.floor(measuredNs / intervalNs)));
  intervals.set(samples.subarray(0, intervals.length));
  const billedBytes = intervals.sort()[Math.ceil((95 * intervals.length) / 100) - 1]!;
  const seconds = Math.min(intervalNs, measuredNs) / NS_PER_SECOND;
  // A packet counts whole in the interval in which it ends, which can make a full link seem to carry more than it can.
  return ratio((price.perMbps * Math.min(8 * billedBytes, bitsPerSecond * seconds)) / 1e6, seconds);
}
