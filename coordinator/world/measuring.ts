import { KeyError } from "../../shared/base/errors.js";
import { formatTime, NS_PER_MS, NS_PER_SECOND } from "../../shared/base/units.js";
import type { Change } from "../../shared/plan/changes.js";
import type { Measuring, Settings } from "../../shared/plan/plan.js";
import { type DemandPlan, groupsOf } from "../../shared/scenario/workload.js";
import { expectedEndNs, type World, type WorldIsp } from "./world.js";

export const USUAL_INTERVAL_NS = 300 * NS_PER_SECOND;
const LEAST_SAMPLES = 100;
const MOST_SAMPLES = 1e6;
const NO_INTERVAL =
  "a price perMbps needs an interval here, as a private ISP's demand leaves the run's length unknown. " +
  "Add one, or set run.duration.";

/** No request comes before this: a trace's first, or the time at which drawn demand starts. Infinite without demand. */
export function firstRequestNs(isps: readonly WorldIsp[], changes: readonly Change[]): number {
  const startsOf = (demand: DemandPlan | undefined, fromNs: number): number[] =>
    groupsOf(demand).map(({ startNs = 0 }) => Math.max(fromNs, startNs));
  const startsNs = [
    ...isps.flatMap(({ plan, trace }) => trace?.startNs ?? startsOf(plan.demand, 0)),
    ...changes.flatMap((change) => (change.kind === "demand" ? startsOf(change.demand, change.timeNs) : [])),
  ];
  return startsNs.reduce((first, startNs) => Math.min(first, startNs), Number.POSITIVE_INFINITY);
}

/** The usual interval is five minutes, or in a short run a hundredth of the measured time. */
export function measuringBetween(fromNs: number, endNs: number): Measuring {
  const hundredthMs = Math.floor((endNs - fromNs) / LEAST_SAMPLES / NS_PER_MS);
  return { fromNs, usualIntervalNs: Math.min(USUAL_INTERVAL_NS, NS_PER_MS * Math.max(1, hundredthMs)) };
}

/** Starts the measured time when the warm-up is over and the demand has begun, that of the private ISPs included. */
export function settleMeasuring(world: World, privateFirstRequestsNs: readonly number[] = []): Measuring {
  const { settings } = world;
  const firstNs = Math.min(world.firstRequestNs, ...privateFirstRequestsNs);
  const fromNs = firstNs < settings.durationNs ? Math.max(settings.warmupNs, firstNs) : settings.warmupNs;
  settings.measuring = measuringBetween(fromNs, endNs(world));
  return settings.measuring;
}

export function checkBillingIntervals(world: { settings: Settings; isps: WorldIsp[] }): void {
  const { durationNs, measuring } = world.settings;
  const isEndUnknown = !Number.isFinite(durationNs) && world.isps.some(({ plan }) => plan.isPrivate);
  const measuredNs = endNs(world) - measuring.fromNs;
  for (const { plan } of world.isps) {
    for (const { price } of plan.borders) {
      if (!price || !("perMbps" in price)) continue;
      if (isEndUnknown && price.intervalNs === undefined) throw new KeyError(["isps", plan.name], NO_INTERVAL);
      if (price.intervalNs === undefined || measuredNs / price.intervalNs <= MOST_SAMPLES) continue;
      throw new KeyError(
        ["isps", plan.name],
        `a price's interval of ${formatTime(price.intervalNs)} gives over a million samples. Lengthen it.`,
      );
    }
  }
}

function endNs(world: Pick<World, "settings" | "isps">): number {
  return Number.isFinite(world.settings.durationNs) ? world.settings.durationNs : expectedEndNs(world);
}
