import { NS_PER_MS } from "../base/units.js";
import type { Grant, Stop } from "./stops.js";

/** Two checks lie so far apart, or by this share of the time since the first if that is more. */
const LEAST_STEP_NS = 10 * NS_PER_MS;
const STEP_SHARE = 0.005;

type Decide = (stop: Stop) => Promise<Grant>;

/**
 * Adds the stops at which a run with open timers sees whether any work is left, and ends those timers at the first
 * where none is. No agent can tell that alone. The checks have fixed times, from `run.duration` on if there is one, so
 * the end is the same on any partition. `decide` hears only of the stops that it has asked for. It serves one attempt.
 */
export function withEndOfTimers(durationNs: number, decide: Decide): Decide {
  const firstNs = Number.isFinite(durationNs) ? durationNs + 1 : LEAST_STEP_NS;
  let checkNs = firstNs;
  const advance = (): void => {
    checkNs += Math.max(LEAST_STEP_NS, Math.round(STEP_SHARE * (checkNs - firstNs)));
  };
  let last: Grant | undefined;
  return async (stop) => {
    const grant = last && stop.atNs < last.untilNs ? { ...last, changes: undefined } : await decide(stop);
    last = grant;
    const hasChanges = Boolean(grant.changes?.length || grant.hasLaterChanges);
    if (!stop.hasOpenTimers || (stop.nextNs === Number.POSITIVE_INFINITY && !hasChanges)) return grant;
    while (checkNs < stop.atNs) advance();
    if (checkNs === stop.atNs) {
      if (!stop.hasWork && !hasChanges) return { ...grant, endsTimers: true };
      advance();
    }
    return checkNs < grant.untilNs ? { ...grant, untilNs: checkNs, isUnwatched: true } : grant;
  };
}
