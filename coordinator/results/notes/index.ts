import { portReadings } from "../readings.js";
import { aboutFilling, aboutLostPreloads, aboutSchemeBuying, aboutUnusedCaches } from "./caches.js";
import { aboutFailures, aboutRetryHits } from "./failures.js";
import { aboutControl, aboutOverload } from "./links.js";
import { aboutLoggedCaches } from "./logged-cache.js";
import { aboutIdleEnd, aboutIdleWarmup, aboutShortSamples } from "./measured-time.js";
import type { FinishedRun } from "./subject.js";

/** Reasons to distrust the results. */
export function notesOn(run: FinishedRun): string[] {
  const { results, world, tallies, policies } = run;
  const readings = portReadings(world.settings, tallies);
  // A private ISP may have no consumers, and still forward and pay.
  if (results.totals.requests === 0 && !(run.isPart && results.links.length > 0 && !world.isps[0]!.plan.demand)) {
    const ofTraces = world.isps.some(({ trace }) => trace)
      ? " A trace whose times start late needs timeOrigin: first."
      : "";
    return [`Nothing was measured: no request was issued between the warm-up and the end of the run.${ofTraces}`];
  }
  return [
    aboutIdleWarmup(world.settings) ?? aboutFilling(run),
    aboutIdleEnd(run),
    aboutUnusedCaches(run),
    aboutLostPreloads(run),
    aboutSchemeBuying(run),
    aboutFailures(run, readings),
    aboutRetryHits(run),
    ...aboutLoggedCaches(run),
    aboutOverload(run),
    aboutControl(run),
    aboutShortSamples(run, readings),
    ...policies.replacement.map((policy) => policy.warn?.(results.totals.counters)),
  ].filter((note): note is string => Boolean(note));
}
