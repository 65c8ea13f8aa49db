import { KeyError } from "../../shared/base/errors.js";
import type { Destinations } from "../../shared/plan/destinations.js";
import { MAX_CHUNKS } from "../../shared/plan/names.js";
import type { Settings } from "../../shared/plan/plan.js";
import { FIRST_UNCACHEABLE_OBJECT } from "../../shared/plan/trace-block.js";
import { needsOf, type PolicyNames } from "../../shared/scenario/policy.js";
import type { Scenario } from "../../shared/scenario/schema.js";
import type { Catalog } from "../../shared/scenario/workload.js";
import { measuringBetween } from "./measuring.js";

const MOST_ISPS_WITH_DISTRIBUTIONS = 100;
const USUAL_TRIES = 4;
/** No normal size that is drawn lies further out. */
const MOST_DEVIATIONS = 10;

/** What holds for the whole run, with the defaults that depend on other keys filled in. */
export function settingsOf(
  scenario: Scenario,
  destinations: Destinations,
  isps: number,
  isLive: boolean,
  policies: PolicyNames,
): Settings {
  const { seed, currency, catalog, forwarding, run } = scenario;
  const { strategy } = forwarding;
  const durationNs = run.duration ?? Number.POSITIVE_INFINITY;
  if (run.warmup >= durationNs) {
    throw new KeyError(["run", "warmup"], "must be shorter than run.duration, of which it is the first part.");
  }
  const needsRetries = catalog.chunk !== undefined || needsOf(policies.strategy, strategy).retries;
  const { window, timeout = forwarding.lifetime, tries = needsRetries ? USUAL_TRIES : 1 } = scenario.transfer;
  if (timeout > forwarding.lifetime) {
    throw new KeyError(["transfer", "timeout"], "must be at most forwarding.lifetime, after which no Data can come.");
  }
  if (window !== 1 && catalog.chunk === undefined) {
    throw new KeyError(["transfer", "window"], "needs objects of several chunks. Set catalog.chunk.");
  }
  if (run.measure?.cohorts && catalog.chunk === undefined) {
    throw new KeyError(["run", "measure", "cohorts"], "needs objects of several chunks. Set catalog.chunk.");
  }
  return {
    seed,
    ...(currency !== undefined && { currency }),
    catalog,
    stride: strideOf(catalog),
    destinations,
    forwarding: { ...forwarding, strategy: strategy.type },
    strategy,
    transfer: { window, timeout, tries },
    warmupNs: run.warmup,
    measuring: measuringBetween(run.warmup, durationNs),
    ...(run.measure && { measure: run.measure }),
    durationNs,
    mayChange: isLive || scenario.events.length > 0,
    distributionsByIsp: isps <= MOST_ISPS_WITH_DISTRIBUTIONS,
  };
}

function strideOf({ objects = 0, size, chunk }: Catalog): number {
  if (chunk === undefined) return 1;
  const largest =
    typeof size === "number" ? size : size.type === "uniform" ? size.max : size.mean + MOST_DEVIATIONS * size.deviation;
  // At least 2, since a trace's objects may be larger than the catalogue's.
  const stride = Math.max(2, Math.ceil(largest / chunk));
  if (stride > MAX_CHUNKS || (objects + 1) * stride > FIRST_UNCACHEABLE_OBJECT) {
    throw new KeyError(
      ["catalog", "chunk"],
      "cuts the catalogue into more chunks than Cachefed can number. Use larger chunks, or fewer objects.",
    );
  }
  return stride;
}
