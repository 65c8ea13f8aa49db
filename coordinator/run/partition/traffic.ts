import { endsOf, rootsOf } from "../../../shared/plan/route-table.js";
import { expectedEndNs, type World } from "../../world/world.js";

/** A guess at the share of Interests that a cache passes on. */
const MISS_RATIO = 0.9;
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
  /** The links that a packet can ever cross, and those without delay. No other can limit an agent's lookahead. */
  links: TrafficLink[];
  durationNs: number;
  /** The ISPs that must each have an agent to itself. */
  privateIsps: number[];
}

/** Sends the forecast requests along their routes. */
export function estimateTraffic(world: World): Traffic {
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

  const followed = Math.min(settings.destinations.count, MOST_DESTINATIONS_FOLLOWED);
  for (let turn = 0; turn < followed; turn++) {
    const destination = Math.floor((turn * settings.destinations.count) / followed);
    const interests = new Float64Array(events.length);
    const routed = isps.filter(({ routeLengths }) => Number.isFinite(routeLengths[destination]));
    for (const { plan, map, forecast } of routed.sort(
      (a, b) => b.routeLengths[destination]! - a.routeLengths[destination]!,
    )) {
      const first = firstRouter[plan.index]!;
      const ends = endsOf(plan.routes, destination);
      const requestsAt = (router: number): number => forecast.requestsByRouter[router]! / followed;
      // A scheme may bring an Interest to any router.
      for (const router of plan.scheme ? map.routers.keys() : (plan.demand?.routers ?? [])) {
        interests[first + router]! += Math.max(TRICKLE, requestsAt(router));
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
        events[from]! += 2 * interests[from]!;
        const arc = tree.arc[router]!;
        const exit = plan.borders[ends.exits[tree.root[router]!]!];
        const to = arc >= 0 ? first + map.graph.head[arc]! : exit && routerAtPort.get(exit.port ^ 1);
        if (to === undefined) continue;
        const passed = Math.max(TRICKLE, interests[from]! * (plan.caches.sizes[router]! > 0 ? MISS_RATIO : 1));
        interests[to]! += passed;
        if (arc >= 0) addTraffic(plan.firstPort + arc, from, to, plan.links[arc >> 1]!.delayNs, 2 * passed);
        else addTraffic(exit!.port, from, to, exit!.delayNs, 2 * passed);
      }
    }
  }

  const routesMayVary =
    settings.mayChange || settings.forwarding.strategy !== "aggregate" || followed < settings.destinations.count;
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
  return { firstRouter, events, links: [...links.values()], durationNs: expectedEndNs(world), privateIsps };
}
