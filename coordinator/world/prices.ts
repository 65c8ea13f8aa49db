import { KeyError } from "../../shared/errors.js";
import { formatTime, NS_PER_MS, NS_PER_SECOND } from "../../shared/units.js";
import type { World } from "./world.js";
import { expectedEndNs } from "./world.js";

const USUAL_INTERVAL_NS = 300 * NS_PER_SECOND;
const LEAST_SAMPLES = 100;
const MOST_SAMPLES = 1e6;
const NO_INTERVAL =
  "a price perMbps needs an interval, as nobody knows how long a private ISP's demand lasts. " +
  "Add one, or set run.duration.";

/** Gives each percentile price that has no interval the usual five minutes, or in a short run a hundredth of it. */
export function settleBillingIntervals(world: Pick<World, "settings" | "isps">): void {
  const { durationNs, warmupNs } = world.settings;
  const isEndUnknown = !Number.isFinite(durationNs) && world.isps.some(({ plan }) => plan.isPrivate);
  const measuredNs = (Number.isFinite(durationNs) ? durationNs : expectedEndNs(world)) - warmupNs;
  const usualNs = Math.min(
    USUAL_INTERVAL_NS,
    NS_PER_MS * Math.max(1, Math.floor(measuredNs / LEAST_SAMPLES / NS_PER_MS)),
  );
  for (const { plan } of world.isps) {
    for (const { price } of plan.borders) {
      if (!price || !("perMbps" in price)) continue;
      if (isEndUnknown && price.intervalNs === 0) throw new KeyError(["isps", plan.name], NO_INTERVAL);
      price.intervalNs ||= usualNs;
      if (measuredNs / price.intervalNs <= MOST_SAMPLES) continue;
      const interval = formatTime(price.intervalNs);
      throw new KeyError(
        ["isps", plan.name],
        `a price's interval of ${interval} gives over a million samples. Lengthen it.`,
      );
    }
  }
}
