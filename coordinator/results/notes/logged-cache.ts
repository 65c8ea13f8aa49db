import type { LoggedCache } from "../../input/trace/logged-cache.js";
import type { FinishedRun } from "./subject.js";

/** Hit ratios that differ by no more than this agree, and a cause that concerns fewer of the requests is not named. */
const SLIGHT = 0.01;

/** What real caches do and the simulated ones do not, and which way that moves the simulated hit ratio. */
const CAUSES: [count: keyof LoggedCache, effect: string][] = [
  ["unstorable", "were no-store or private, and are stored here, which raises it"],
  ["stale", "found a stale copy, and no TTL is read here, which raises it"],
  [
    "parts",
    "were for parts of objects, which servers fetch and keep in other ways, so the bytes can be several times off",
  ],
  ["uncacheableHits", "were hits, such as 304s, that here go to the origin, which lowers it"],
];

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

/** Sets each ISP's hit ratio beside that of the cache which wrote its trace. */
export function aboutLoggedCaches({ world, results }: FinishedRun): string[] {
  return world.isps.flatMap(({ plan, trace }) => {
    const [logged, own] = [trace?.loggedCache, results.isps[plan.name]];
    if (!logged || !own || own.requests === 0) return [];
    const loggedRatio = logged.hits / logged.requests;
    const both = `${plan.name}'s hit ratio is ${percent(own.hitRatio)} here, and ${percent(loggedRatio)} by the verdicts in its whole log.`;
    const causes = CAUSES.filter(([count]) => logged[count] > SLIGHT * logged.requests)
      .sort(([a], [b]) => logged[b] - logged[a])
      .map(([count, effect]) => `${percent(logged[count] / logged.requests)} ${effect}`);
    // Two causes can cancel, so they are named even where the ratios agree.
    const named = causes.length > 0 ? [`Of the log's requests, ${causes.join("; ")}.`] : [];
    const gap = own.hitRatio - loggedRatio;
    const ofStart = gap < 0 ? " The simulated caches also start empty, unless run.warmup fills them." : "";
    const otherwise = `Check that the caches have the server's size and policy. Answers that no cache may store show only in a log that has Cache-Control.${ofStart}`;
    return [[both, ...named, ...(Math.abs(gap) > SLIGHT ? [otherwise] : [])].join(" ")];
  });
}
