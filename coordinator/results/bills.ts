import { sortedBy } from "../../shared/base/order.js";
import { MONTH_SECONDS, NS_PER_SECOND } from "../../shared/base/units.js";
import type { Change } from "../../shared/plan/changes.js";
import type { Border, IspPlan, Price } from "../../shared/plan/plan.js";
import type { Charge } from "../../shared/results/results.js";
import type { MeterReading, OwnCosts } from "../../shared/results/tally.js";
import type { World } from "../world/world.js";
import type { MeasuredTime, PortReadings } from "./readings.js";
import { ratio, sumOf } from "./statistics.js";

/** What each ISP pays other ISPs, and what they pay it. Of two peers, the one that takes more pays the difference. */
export function bills(world: World, readings: PortReadings): { paid: Charge; income: Charge }[] {
  const accounts = world.isps.map(() => ({ paid: { measured: 0, monthly: 0 }, income: { measured: 0, monthly: 0 } }));
  const pay = (payer: number, payee: number, charge: Charge): void => {
    for (const period of ["measured", "monthly"] as const) {
      accounts[payer]!.paid[period] += Math.max(0, charge[period]);
      accounts[payee]!.income[period] += Math.max(0, charge[period]);
    }
  };
  // By name, so that the order in which the ISPs are listed cannot change the last digit of an income.
  for (const { plan } of sortedBy(world.isps, (isp) => [isp.plan.name])) {
    const owedToPeers = new Map<number, Charge>();
    for (const border of plan.borders) {
      const { price, port, neighbour, relation } = border;
      if (!price || neighbour < 0) continue;
      const taken = chargeAt(border, readings);
      if (relation !== "peer") {
        pay(plan.index, neighbour, taken);
        continue;
      }
      const given = chargeAt({ ...border, port: port ^ 1 }, readings);
      const { measured = 0, monthly = 0 } = owedToPeers.get(neighbour) ?? {};
      owedToPeers.set(neighbour, {
        measured: measured + (taken.measured - given.measured),
        monthly: monthly + (taken.monthly - given.monthly),
      });
    }
    for (const [peer, charge] of owedToPeers) pay(plan.index, peer, charge);
  }
  return accounts;
}

/** For what has come in at a border. A percentile price is a month's already. */
function chargeAt({ port, price, bitsPerSecond }: Border, readings: PortReadings): Charge {
  if (!price) return { measured: 0, monthly: 0 };
  const measured = chargeFor(readings.meterAt.get(port)!, { price, bitsPerSecond }, readings);
  return {
    measured,
    monthly: "perGB" in price ? ratio(measured * MONTH_SECONDS, readings.measuredNs / NS_PER_SECOND) : measured,
  };
}

/** `changes` are in order of time. */
export function ownCostsOf(
  { index, borders, caches }: IspPlan,
  changes: readonly Change[],
  readings: PortReadings,
): OwnCosts {
  const transit = borders.filter(({ relation }) => relation === "transit");
  const billFor = (those: Border[]): number => sumOf(those, (border) => chargeAt(border, readings).measured);
  const later = changes.flatMap((change): OwnCosts["caches"] =>
    change.kind === "equipment" && change.isp === index ? [[change.timeNs, change.caches.monthlyCost ?? 0]] : [],
  );
  return {
    transitBill: billFor(transit),
    byVolume: billFor(transit.filter(({ price }) => price && "perGB" in price)),
    byPercentile: billFor(transit.filter(({ price }) => price && "perMbps" in price)),
    caches: [[0, caches.monthlyCost ?? 0], ...later],
  };
}

/** Where the caches change, each price counts for its part of the measured time. */
export function monthlyOwnCosts(
  costs: OwnCosts | undefined,
  { fromNs, measuredNs }: MeasuredTime,
): { transit: number; caches: number } {
  if (!costs) return { transit: 0, caches: 0 };
  const shareFrom = (timeNs: number): number =>
    timeNs <= fromNs ? 1 : Math.max(0, ratio(fromNs + measuredNs - timeNs, measuredNs));
  return {
    transit: ratio(costs.byVolume * MONTH_SECONDS, measuredNs / NS_PER_SECOND) + costs.byPercentile,
    caches: costs.caches.reduce(
      (sum, [timeNs, cost], step) => sum + (cost - (costs.caches[step - 1]?.[1] ?? 0)) * shareFrom(timeNs),
      0,
    ),
  };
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
