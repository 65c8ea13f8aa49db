import type { Price } from "../../shared/plan.js";
import type { MeterReading } from "../../shared/report.js";
import { NS_PER_SECOND } from "../../shared/units.js";
import type { World } from "../world/world.js";
import type { PortReadings } from "./readings.js";

/** What each ISP pays its providers, and what its customers pay it. */
export function bills(world: World, { meterAt, measuredNs }: PortReadings): { bill: number; income: number }[] {
  const accounts = world.isps.map(() => ({ bill: 0, income: 0 }));
  for (const { plan } of world.isps) {
    for (const { price, port, neighbour } of plan.borders) {
      if (!price || neighbour < 0) continue;
      const charge = chargeFor(meterAt.get(port)!, price, measuredNs);
      accounts[plan.index]!.bill += charge;
      accounts[neighbour]!.income += charge;
    }
  }
  return accounts;
}

/** By percentile, the top 5% of the whole intervals are dropped, and the highest that remains is billed. */
export function chargeFor({ bytes, samples }: MeterReading, price: Price, measuredNs: number): number {
  if ("perGB" in price) return (price.perGB * bytes) / 1e9;
  const intervals = new Float64Array(Math.max(1, Math.floor(measuredNs / price.intervalNs)));
  intervals.set(samples.subarray(0, intervals.length));
  const billedBytes = intervals.sort()[Math.ceil((95 * intervals.length) / 100) - 1]!;
  return (price.perMbps * 8 * billedBytes) / 1e6 / (price.intervalNs / NS_PER_SECOND);
}
