import { formatTime, plural } from "../../shared/base/units.js";
import type { Settings } from "../../shared/plan/plan.js";
import type { Results } from "../../shared/results/results.js";
import type { AgentTally } from "../../shared/results/tally.js";
import type { World } from "../world/world.js";
import { aboutFailures } from "./failure-note.js";
import { busiestDirection, offeredBps } from "./links.js";
import { lastRequestNs, type PortReadings, portReadings } from "./readings.js";
import { ratio, sumOf } from "./statistics.js";

/** Caches count as still filling if this share of what they hold at the end was added during the measurement. */
const FILLING_SHARE = 0.1;
/** A cold start cannot have mattered if it filled the caches with a smaller share of the Interests than this. */
const NEGLIGIBLE_SHARE = 0.01;
/** A run with fewer requests and no warm-up is a worked example. Nobody takes it for a steady state. */
const LEAST_REQUESTS = 1000;
/** An idle end is worth a note from this share of the measured time, if it also is this many mean gaps between requests. */
const IDLE_SHARE = 0.1;
const IDLE_GAPS = 20;
/** Among fewer Data packets, a choosy policy may well find none to store. */
const LEAST_PASSING = 100;
/** A full link has a little more than it can send at the end of any run. */
const OVERLOAD = 1.02;
const CONTROL_SHARE = 0.05;

/** Reasons to distrust these results. */
export function warningsAbout(results: Results, world: World, tallies: readonly AgentTally[]): string[] {
  if (results.totals.requests === 0) {
    const ofTraces = world.isps.some(({ trace }) => trace)
      ? " A trace whose times start late needs timeOrigin: first."
      : "";
    return [`Nothing was measured: no request was issued between the warm-up and the end of the run.${ofTraces}`];
  }
  const readings = portReadings(world.settings, tallies);
  return [
    aboutIdleWarmup(world.settings) ?? aboutFilling(results, world.settings.warmupNs > 0),
    aboutIdleEnd(results, world, lastRequestNs(tallies)),
    aboutUnusedCaches(results, world),
    aboutFailures(results, world, tallies, readings),
    aboutOverload(world, readings),
    aboutControl(results, world),
  ].filter((warning) => warning !== undefined);
}

function aboutIdleWarmup({ warmupNs, measuring }: Settings): string | undefined {
  if (warmupNs === 0 || warmupNs >= measuring.fromNs) return undefined;
  return (
    `The warm-up ended before the first request, at ${formatTime(measuring.fromNs)}, so the caches started cold. ` +
    "Lengthen run.warmup, or give the trace timeOrigin: first."
  );
}

function aboutIdleEnd({ totals, links }: Results, { settings }: World, lastNs: number): string | undefined {
  const { durationNs, measuring } = settings;
  const idleShare = (durationNs - lastNs) / (durationNs - measuring.fromNs);
  const requests = totals.downloads ?? totals.requests;
  if (links.length === 0 || !(idleShare > IDLE_SHARE && idleShare * requests > IDLE_GAPS)) return undefined;
  return (
    `The last request came at ${formatTime(lastNs)}, but loads and percentile bills are averaged up to run.duration, ` +
    `of which ${Math.round(100 * idleShare)}% was idle. Shorten or remove run.duration.`
  );
}

function aboutUnusedCaches({ routers, isps }: Results, world: World): string | undefined {
  const unused = world.isps.flatMap(({ plan: { name, routerNames, caches, scheme } }) => {
    const placementAt = (router: number): string => caches.policies[caches.policyOf[router]!]!.placement.type;
    const stores = [...routerNames.keys()].filter((at) => caches.sizes[at]! > 0 && placementAt(at) !== "none");
    const counts = stores.map((router) => routers[`${name}/${routerNames[router]}`]!);
    if (stores.length === 0 || counts.some(({ entries, inserts, hits }) => entries + inserts + hits > 0)) return [];
    const passed = sumOf(counts, ({ data }) => data);
    if (Math.max(passed, isps[name]!.originFetches) < LEAST_PASSING) return [];
    if (passed === 0)
      return `${name} stored nothing, as no Data passed its caches. Move them onto the routes, with cache.at.`;
    const placement = placementAt(stores[0]!);
    const remedy =
      placement === "lcl"
        ? "The placement lcl stores only at the consumers' own routers. Use edge for the cache nearest to them"
        : `Check that an object fits into cache.size, and that ${scheme?.type ?? placement} can store at these routers`;
    return `${name} stored nothing, although ${plural(passed, "Data packet")} passed its caches. ${remedy}.`;
  });
  return unused.length > 1
    ? `${unused[0]} Nor did ${plural(unused.length - 1, "other ISP")} store anything.`
    : unused[0];
}

function aboutOverload(world: World, readings: PortReadings): string | undefined {
  const worst = busiestDirection(world, readings, (direction) =>
    ratio(offeredBps(direction, readings), direction.medium.bitsPerSecond ?? 0),
  );
  if (!worst || worst.amount <= OVERLOAD) return undefined;
  return (
    `The link from ${worst.from} to ${worst.to} was given ${Math.round(100 * worst.amount)}% of what it can send in the ` +
    "measured time, and sent the rest afterwards. Delays grow with the length of such a run. Raise its bandwidth."
  );
}

function aboutControl({ totals, isps }: Results, world: World): string | undefined {
  const shareIn = (name: string): number => ratio(isps[name]!.controlBytes, isps[name]!.deliveredBytes);
  const sharing = world.isps.filter(({ plan }) => isps[plan.name]!.control.advertisement).map(({ plan }) => plan.name);
  const costly = sharing.filter((name) => shareIn(name) > CONTROL_SHARE && isps[name]!.requests >= LEAST_PASSING);
  if (costly.length === 0) return undefined;
  const isOverall = totals.controlBytes > CONTROL_SHARE * totals.deliveredBytes;
  const [where, { controlBytes, deliveredBytes }] = isOverall ? ["", totals] : [` in ${costly[0]}`, isps[costly[0]!]!];
  return (
    `Control traffic came to ${Math.round((100 * controlBytes) / deliveredBytes)}% of the bytes delivered${where}. ` +
    "To reduce it, lengthen the advertiseInterval of the scheme sharing, or use the scheme federated, which needs far less."
  );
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
