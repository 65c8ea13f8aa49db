import type { Results } from "../../shared/results.js";
import { formatCount } from "../../shared/units.js";
import type { World } from "../world/world.js";
import { sumOf } from "./statistics.js";

/** Caches count as still filling if this share of what they hold at the end was added during the measurement... */
const FILLING_SHARE = 0.1;
/** ...unless there was no warm-up and that is a small share of the Interests, so that it cannot have mattered. */
const NEGLIGIBLE_SHARE = 0.01;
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

  const warnings: string[] = [];
  const routers = Object.values(results.routers).filter(({ entries }) => entries > 0);
  const held = sumOf(routers, ({ entries }) => entries);
  const added = sumOf(routers, ({ inserts, evictions, removals }) => Math.max(0, inserts - evictions - removals));
  const matters =
    world.settings.warmupNs > 0 || added > NEGLIGIBLE_SHARE * sumOf(routers, ({ interests }) => interests);
  if (added > FILLING_SHARE * held && matters) {
    const share = Math.round((100 * added) / held);
    warnings.push(
      `The caches were still filling as the measurement began: ${share}% of their room in use was taken up during it. ` +
        "For the steady state, lengthen run.warmup.",
    );
  }
  if (failed > FAILING_SHARE * requests) {
    const cause =
      drops > 0
        ? `Links dropped ${formatCount(drops)} packets; transfer.tries says how often a consumer asks`
        : "Check the routes, and forwarding.lifetime";
    warnings.push(`${formatCount(failed)} of ${formatCount(requests)} requests failed. ${cause}.`);
  }
  return warnings;
}
