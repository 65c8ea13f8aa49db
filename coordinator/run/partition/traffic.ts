import { endsOf, rootsOf } from "../../../shared/plan/route-table.js";
import { needsOf, type PolicyNames } from "../../../shared/scenario/policy.js";
import type { Popularity } from "../../../shared/scenario/popularity.js";
import { groupsOf } from "../../../shared/scenario/workload.js";
import { expectedEndNs, type World, type WorldIsp } from "../../world/world.js";
import { HitRatios } from "./hit-ratios.js";
import { capacitiesOf, chunksOf, preloadedAt, schemeCost } from "./isp-work.js";

/** A cache answers this much less of what another has passed on. */
const LATER_HITS = 0.2;
/** Setting a router up takes about as long as this many events. */
const EVENTS_PER_ROUTER = 30;
/** Stands for traffic that is possible, however unlikely. */
const TRICKLE = 1e-9;

/** These stand for the rest, whose routes may then use any link. */
const MOST_DESTINATIONS_FOLLOWED = 32;

export interface TrafficLink {
  from: number;
  to: number;
  delayNs: number;
  packets: number;
}

/** The whole world as one graph, with the work that is expected of it. Routers are numbered ISP after ISP. */
export interface Traffic {
  /** Each ISP's first router, and then the number of all routers. */
  firstRouter: number[];
  events: Float64Array;
  /** How many entries each router's cache is expected to fill. */
  entries: Float64Array;
  /** What each router's scheme adds. */
  schemeBytes: Float64Array;
  /** The links that a packet can ever cross, and those without delay. No other can limit an agent's lookahead. */
  links: TrafficLink[];
  durationNs: number;
  /** The ISPs that must each have an agent to itself. */
  privateIsps: number[];
}

export interface Partition {
  agents: number;
  /** Each router's agent. */
  owners: Int32Array;
}

/** Sends the forecast requests along their routes. */
export function estimateTraffic(world: World, policies: PolicyNames): Traffic {
  const { isps, settings } = world;
  const firstRouter = [0];
  for (const { map } of isps) firstRouter.push(firstRouter.at(-1)! + map.routers.length);
  const routerAtPort = new Map<number, number>();
  for (const { plan } of isps)
    for (const { port, router } of plan.borders) routerAtPort.set(port, firstRouter[plan.index]! + router);
  const events = new Float64Array(firstRouter.at(-1)!).fill(EVENTS_PER_ROUTER);
  const links = new Map<number, TrafficLink>();
  const addTraffic = (port: number, from: number, to: number, delayNs: number, packets: number): void => {
    links.set(port >> 1, { from, to, delayNs, packets: packets + (links.get(port >> 1)?.packets ?? 0) });
  };

  const chunks = chunksOf(world);
  const hitRatios = firstHitRatios(world, firstRouter);
  const followed = Math.min(settings.destinations.count, MOST_DESTINATIONS_FOLLOWED);
  for (let turn = 0; turn < followed; turn++) {
    const destination = Math.floor((turn * settings.destinations.count) / followed);
    const interests = new Float64Array(events.length);
    /** Those among them that have met no cache. */
    const unfiltered = new Float64Array(events.length);
    const routed = isps.filter(({ routeLengths }) => Number.isFinite(routeLengths[destination]));
    for (const { plan, map, forecast } of routed.sort(
      (a, b) => b.routeLengths[destination]! - a.routeLengths[destination]!,
    )) {
      const first = firstRouter[plan.index]!;
      const ends = endsOf(plan.routes, destination);
      const requestsAt = (router: number): number => (chunks * forecast.requestsByRouter[router]!) / followed;
      // A scheme may bring an Interest to any router.
      for (const router of plan.scheme ? map.routers.keys() : (plan.demand?.routers ?? [])) {
        interests[first + router]! += Math.max(TRICKLE, requestsAt(router));
        unfiltered[first + router]! += requestsAt(router);
      }
      // A private ISP may send anything by any of its exits.
      for (const exit of plan.isPrivate ? ends.exits : []) {
        const to = routerAtPort.get(plan.borders[exit]!.port ^ 1);
        if (to !== undefined) interests[to]! += TRICKLE;
      }
      const tree = map.graph.treeTowards(rootsOf(ends, plan.borders));
      for (const router of tree.order.toReversed()) {
        const from = first + router;
        if (interests[from] === 0) continue;
        const hits = hitRatios[from]! * (LATER_HITS * interests[from]! + (1 - LATER_HITS) * unfiltered[from]!);
        const passed = Math.max(TRICKLE, interests[from]! - hits);
        // Each Interest comes, and the Data for each that goes on.
        events[from]! += interests[from]! + passed;
        const arc = tree.arc[router]!;
        const exit = plan.borders[ends.exits[tree.root[router]!]!];
        const to = arc >= 0 ? first + map.graph.head[arc]! : exit && routerAtPort.get(exit.port ^ 1);
        if (to === undefined) continue;
        interests[to]! += passed;
        if (plan.caches.sizes[router] === 0) unfiltered[to]! += unfiltered[from]!;
        if (arc >= 0) addTraffic(plan.firstPort + arc, from, to, plan.links[arc >> 1]!.delayNs, 2 * passed);
        else addTraffic(exit!.port, from, to, exit!.delayNs, 2 * passed);
      }
    }
  }

  const routesMayVary =
    settings.mayChange ||
    followed < settings.destinations.count ||
    [...new Set(isps.map(({ plan }) => plan.strategy))].some(
      (strategy) => needsOf(policies.strategy, strategy).nextHops !== "best",
    );
  for (const { plan } of isps) {
    const first = firstRouter[plan.index]!;
    plan.links.forEach(({ from, to, delayNs }, link) => {
      if (delayNs === 0 || routesMayVary || plan.usesAllLinks)
        addTraffic(plan.firstPort + 2 * link, first + from, first + to, delayNs, 0);
    });
    for (const { router, port, delayNs, relation } of plan.borders) {
      const to = routerAtPort.get(port ^ 1);
      const mayBeUsed = delayNs === 0 || routesMayVary || plan.isPrivate || (relation === "peer" && plan.usesPeering);
      if (to !== undefined && mayBeUsed) addTraffic(port, first + router, to, delayNs, 0);
    }
  }
  const privateIsps = isps.flatMap(({ plan }) => (plan.isPrivate ? plan.index : []));
  const traffic = {
    firstRouter,
    events,
    entries: new Float64Array(events.length),
    schemeBytes: new Float64Array(events.length),
    links: [...links.values()],
    durationNs: expectedEndNs(world),
    privateIsps,
  };
  for (const isp of isps) addCachesAndScheme(traffic, isp, world, policies);
  return traffic;
}

/** Of each router, for requests that have met no cache before. */
function firstHitRatios(world: World, firstRouter: readonly number[]): Float32Array {
  const { catalog } = world.settings;
  const chunks = chunksOf(world);
  const ratios = new Float32Array(firstRouter.at(-1)!);
  const byPopularity = new Map<string, HitRatios>();
  const hitRatiosOf = (popularity: Popularity | undefined, objects: number | undefined): HitRatios => {
    const key = JSON.stringify([popularity, objects]);
    if (!byPopularity.has(key)) byPopularity.set(key, new HitRatios(popularity, objects));
    return byPopularity.get(key)!;
  };
  for (const isp of world.isps) {
    const { demand, index } = isp.plan;
    const groups = groupsOf(demand).map(({ popularity, objects, consumers, rate }) => ({
      hitRatios: hitRatiosOf(popularity, objects ? objects.to - objects.from + 1 : catalog.objects),
      weight: rate * consumers.reduce((sum, count) => sum + count),
    }));
    if (groups.length === 0) groups.push({ hitRatios: hitRatiosOf(catalog.popularity, catalog.objects), weight: 1 });
    const whole = groups.reduce((sum, { weight }) => sum + weight, 0);
    capacitiesOf(isp, world).forEach((capacity, router) => {
      // A cache that its own consumers cannot fill holds on average half of what they ask for.
      const asked = isp.forecast.requestsByRouter[router]! || Number.POSITIVE_INFINITY;
      const held = Math.min(capacity / chunks, asked / 2);
      // Groups are taken to share a cache as they share the requests.
      for (const { hitRatios, weight } of groups)
        ratios[firstRouter[index]! + router]! += (weight / whole) * hitRatios.at((held * weight) / whole);
    });
  }
  return ratios;
}

function addCachesAndScheme(traffic: Traffic, isp: WorldIsp, world: World, policies: PolicyNames): void {
  const [capacities, chunks] = [capacitiesOf(isp, world), chunksOf(world)];
  const routers = capacities.length;
  const scheme = schemeCost(isp, world, policies);
  // Nothing reads ahead for a scheme, so its work slows more than other events in a large network.
  const schemeEvents = scheme.events * Math.max(1, traffic.events.length / 100) ** 0.28;
  const names = chunks * (isp.trace?.requests ?? world.settings.catalog.objects ?? Number.POSITIVE_INFINITY);
  const passing = isp.plan.scheme ? (chunks * isp.forecast.requests) / routers : 0;
  const preloaded = preloadedAt(isp, chunks);
  capacities.forEach((capacity, own) => {
    const router = traffic.firstRouter[isp.plan.index]! + own;
    traffic.entries[router] = Math.min(
      capacity,
      names,
      Math.max(traffic.events[router]! / 2, passing, preloaded[own]!),
    );
    traffic.events[router]! += schemeEvents / routers;
    traffic.schemeBytes[router] = scheme.memoryBytes / routers;
  });
}
