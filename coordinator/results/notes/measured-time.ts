import { formatTime, NS_PER_SECOND } from "../../../shared/base/units.js";
import { formatBps } from "../../../shared/figures/quantities.js";
import type { Settings } from "../../../shared/plan/plan.js";
import { USUAL_INTERVAL_NS } from "../../world/measuring.js";
import { chargeFor } from "../bills.js";
import type { PortReadings } from "../readings.js";
import { lastRequestNs } from "../readings.js";
import type { FinishedRun } from "./subject.js";

/** An idle end is worth a note from this share of the measured time, if it also is this many mean gaps between requests. */
const IDLE_SHARE = 0.1;
const IDLE_GAPS = 20;
/** No provider samples more often. A scenario that names a longer interval is taken at its word. */
const SHORTEST_REAL_INTERVAL_NS = 60 * NS_PER_SECOND;

export function aboutIdleWarmup({ warmupNs, measuring }: Settings): string | undefined {
  if (warmupNs === 0 || warmupNs >= measuring.fromNs) return undefined;
  return (
    `The warm-up ended before the first request, at ${formatTime(measuring.fromNs)}, so the caches started cold. ` +
    "Lengthen run.warmup, or give the trace timeOrigin: first."
  );
}

export function aboutIdleEnd({ results: { totals, links }, world, tallies }: FinishedRun): string | undefined {
  const { durationNs, measuring } = world.settings;
  const lastNs = lastRequestNs(tallies);
  const idleShare = (durationNs - lastNs) / (durationNs - measuring.fromNs);
  const requests = totals.downloads ?? totals.requests;
  if (links.length === 0 || !(idleShare > IDLE_SHARE && idleShare * requests > IDLE_GAPS)) return undefined;
  return (
    `The last request came at ${formatTime(lastNs)}, but loads and percentile bills are averaged up to run.duration, ` +
    `of which ${Math.round(100 * idleShare)}% was idle. Shorten or remove run.duration.`
  );
}

/** A short sample swings more than a long one of the same traffic, so its 95th percentile is higher. */
export function aboutShortSamples({ world }: FinishedRun, readings: PortReadings): string | undefined {
  const { measuredNs, usualIntervalNs, meterAt } = readings;
  const short = world.isps.flatMap(({ plan }) =>
    plan.borders.flatMap(({ price, port, bitsPerSecond }) => {
      const meter = meterAt.get(port);
      if (!price || !("perMbps" in price) || !meter?.bytes || measuredNs === 0) return [];
      const sampleNs = Math.min(measuredNs, price.intervalNs ?? usualIntervalNs);
      if (sampleNs >= Math.max(SHORTEST_REAL_INTERVAL_NS, price.intervalNs ?? USUAL_INTERVAL_NS)) return [];
      const billedBps = 1e6 * chargeFor(meter, { price: { ...price, perMbps: 1 }, bitsPerSecond }, readings);
      return { isp: plan.name, sampleNs, billedBps, meanBps: (8 * meter.bytes * NS_PER_SECOND) / measuredNs };
    }),
  );
  if (short.length === 0) return undefined;
  const { isp, sampleNs, billedBps, meanBps } = short.reduce((most, each) =>
    each.billedBps > most.billedBps ? each : most,
  );
  return (
    `The 95th percentile is taken over samples of ${formatTime(sampleNs)}, where a provider takes 5 min, so the bills can be far off: ` +
    `${isp} pays for ${formatBps(billedBps)} on a link whose mean is ${formatBps(meanBps)}. ` +
    "Measure for at least 500 min, or give the price interval: 5min and measure for several of those."
  );
}
