import type { Results } from "../../shared/results.js";
import { formatCount } from "../../shared/units.js";
import type { World } from "../world/world.js";
import { sumOf } from "./statistics.js";

/** Caches count as still filling if this share of what they hold at the end was added during the measurement. */
const FILLING_SHARE = 0.1;
/** A cold start cannot have mattered if it filled the caches with a smaller share of the Interests than this. */
const NEGLIGIBLE_SHARE = 0.01;
/** A run with fewer requests and no warm-up is a worked example. Nobody takes it for a steady state. */
const LEAST_REQUESTS = 1000;
const FAILING_SHARE = 0.01;

/** Reasons to distrust these results. */
export function warningsAbout(results: Results, world: World): string[] {
  const { requests, failed, drops } = results.totals;
  if (requests === 0) {
    const ofTraces = world.isps.some(({ trace }) => trace)
      ? " A trace whose times start late needs timeOrigin: first."
      : "";
    return [`Nothing was measured: no request was issued between the warm-up and the end of the run.${ofTraces}`];
  }

  const filling = aboutFilling(results, world.settings.warmupNs > 0);
  const warnings = filling ? [filling] : [];
  if (failed > FAILING_SHARE * requests) {
    const cause =
      drops > 0
        ? `Links dropped ${formatCount(drops)} packets; transfer.tries says how often a consumer asks`
        : "Check the routes, and forwarding.lifetime";
    warnings.push(`${formatCount(failed)} of ${formatCount(requests)} requests failed. ${cause}.`);
  }
  return warnings;
}

function aboutFilling({ routers, totals }: Results, hasWarmup: boolean): string | undefined {
  const caches = Object.values(routers).filter(({ entries }) => entries > 0);
  const held = sumOf(caches, ({ entries }) => entries);
  const added = sumOf(caches, ({ inserts, evictions, removals }) => Math.max(0, inserts - evictions - removals));
  if (added <= FILLING_SHARE * held) return undefined;
  if (hasWarmup) {
    const share = Math.max(0, Math.round(100 * (1 - added / held)));
    return (
      `The caches were still filling when the warm-up ended: they had ${share}% of their final entries. ` +
      "For the steady state, lengthen run.warmup."
    );
  }
  const matters =
    totals.requests >= LEAST_REQUESTS && added > NEGLIGIBLE_SHARE * sumOf(caches, ({ interests }) => interests);
  return matters
    ? "The figures include the time when the caches were still filling. For the steady state, set run.warmup."
    : undefined;
}
