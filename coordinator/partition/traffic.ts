import type { World } from "../world/world.js";

/** A guess at the share of Interests that a cache passes on. */
const MISS_RATIO = 0.9;
/** Setting a router up takes about as long as this many events. */
const EVENTS_PER_ROUTER = 30;
/** Stands for traffic that is possible, however unlikely. */
const TRICKLE = 1e-9;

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
}

/** Sends the forecast requests along their routes. */
export function estimateTraffic({ isps }: World): Traffic {
  const firstRouter = [0];
  for (const { map } of isps) firstRouter.push(firstRouter.at(-1)! + map.routers.length);
  const interests = new Float64Array(firstRouter.at(-1)!);
  const routerAtPort = new Map<number, number>();
  for (const { plan, forecast } of isps) {
    const first = firstRouter[plan.index]!;
    for (const router of plan.demand?.routers ?? []) {
      interests[first + router] = Math.max(TRICKLE, forecast.requestsByRouter[router]!);
    }
    for (const { port, router } of plan.borders) routerAtPort.set(port, first + router);
  }

  const links: TrafficLink[] = [];
  const routed = isps.filter(({ routeLength }) => Number.isFinite(routeLength));
  for (const { plan, map } of routed.sort((a, b) => b.routeLength - a.routeLength)) {
    const first = firstRouter[plan.index]!;
    const tree = map.graph.treeTowards(plan.exits.map((border) => plan.borders[border]!.router));
    for (const router of tree.order.toReversed()) {
      const from = first + router;
      if (interests[from] === 0) continue;
      const arc = tree.arc[router]!;
      const exit = plan.borders[plan.exits[tree.root[router]!]!]!;
      const to = arc >= 0 ? first + map.graph.head[arc]! : routerAtPort.get(exit.port ^ 1);
      if (to === undefined) continue;
      const passed = Math.max(TRICKLE, interests[from]! * (plan.caches.sizes[router]! > 0 ? MISS_RATIO : 1));
      interests[to]! += passed;
      links.push({ from, to, delayNs: (arc >= 0 ? plan.links[arc >> 1]! : exit).delayNs, packets: 2 * passed });
    }
  }

  for (const { plan } of isps) {
    const first = firstRouter[plan.index]!;
    for (const { from, to, delayNs } of plan.links) {
      if (delayNs === 0) links.push({ from: first + from, to: first + to, delayNs, packets: 0 });
    }
    for (const { router, port, delayNs } of plan.borders) {
      const to = routerAtPort.get(port ^ 1);
      if (delayNs === 0 && to !== undefined) links.push({ from: first + router, to, delayNs, packets: 0 });
    }
  }

  return {
    firstRouter,
    events: interests.map((count) => 2 * count + EVENTS_PER_ROUTER),
    links,
    durationNs: isps.reduce((last, { forecast }) => Math.max(last, forecast.endNs), 0),
  };
}
