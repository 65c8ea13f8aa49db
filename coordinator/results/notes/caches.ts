import { formatCount, plural } from "../../../shared/base/units.js";
import { meanSizeBytes } from "../../../shared/scenario/workload.js";
import { sumOf } from "../statistics.js";
import type { FinishedRun } from "./subject.js";
import { countsByPlace } from "./subject.js";

/** Caches count as still filling if this share of what they hold at the end was added during the measurement. */
const FILLING_SHARE = 0.1;
/** A cold start cannot have mattered if it filled the caches with a smaller share of the Interests than this. */
const NEGLIGIBLE_SHARE = 0.01;
/** A run with fewer requests and no warm-up is a worked example. Nobody takes it for a steady state. */
const LEAST_REQUESTS = 1000;

/** Among fewer Data packets, a choosy policy may well find none to store. */
const LEAST_PASSING = 100;

export function aboutUnusedCaches({ results: { routers, isps }, world }: FinishedRun): string | undefined {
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

export function aboutLostPreloads(run: FinishedRun): string | undefined {
  if (
    !run.tallies.some(({ isps }) => isps.some(({ counts }) => counts.some(({ droppedAtStart }) => droppedAtStart > 0)))
  )
    return undefined;
  const losers = countsByPlace(run).filter(({ counts }) => counts.droppedAtStart > 0);
  const { isp } = losers[0]!;
  const entries = sumOf(losers, (each) => (each.isp === isp ? each.counts.droppedAtStart : 0));
  return (
    `${isp} was preloaded, but its scheme removed ${plural(entries, "entry", "entries")} as it started, since it keeps those at ` +
    "other routers. To fill the caches for a new scheme or new sizes, give that event a cache.preload too."
  );
}

/** With room for everything, caches on the path soon buy nothing. A scheme that goes on buying may look better than it is. */
export function aboutSchemeBuying({ results: { routers, links }, world }: FinishedRun): string | undefined {
  const { catalog, warmupNs } = world.settings;
  if (catalog.objects === undefined || catalog.freshness !== undefined) return undefined;
  const objectBytes = meanSizeBytes(catalog.size);
  const whole = {
    bytes: catalog.objects * objectBytes,
    packets: catalog.objects * Math.max(1, Math.ceil(objectBytes / (catalog.chunk ?? Number.POSITIVE_INFINITY))),
  };
  for (const { plan, trace } of world.isps) {
    const { name, scheme, caches, routerNames, preloads } = plan;
    if (!scheme || trace) continue;
    const unitAt = (router: number): keyof typeof whole => caches.policies[caches.policyOf[router]!]?.unit ?? "packets";
    if (caches.sizes.reduce((catalogs, size, router) => catalogs + size / whole[unitAt(router)], 0) < 1) continue;
    const own = routerNames.map((router) => routers[`${name}/${router}`]!);
    const incoming = links.filter(
      ({ kind, to }) => (kind === "transit" || kind === "provider") && to.startsWith(`${name}/`),
    );
    const fetched = sumOf(incoming, ({ data }) => data) + sumOf(own, ({ produced }) => produced);
    // A cold start fetches each name once.
    const expected =
      warmupNs > 0 || preloads
        ? 0
        : Math.min(
            whole.packets,
            sumOf(own, ({ entries }) => entries),
          );
    if (fetched <= expected) continue;
    const when = expected > 0 ? `, of which it holds ${formatCount(expected)}` : " in the measured time";
    return (
      `${name}'s caches have room for the whole catalogue, but under ${scheme.type} it fetched ${plural(fetched, "Data packet")}${when}. ` +
      "A scheme that borrows, or offers Data to one cache only, can take longer to fill them, so scheme: none may buy less."
    );
  }
  return undefined;
}

export function aboutFilling({ results: { routers, totals }, world }: FinishedRun): string | undefined {
  const caches = Object.values(routers).filter(({ entries }) => entries > 0);
  const held = sumOf(caches, ({ entries }) => entries);
  const added = sumOf(caches, ({ inserts, evictions, removals }) => Math.max(0, inserts - evictions - removals));
  if (added <= FILLING_SHARE * held) return undefined;
  if (world.settings.warmupNs > 0) {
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
