// An Interest's hint says in one word where it is going and for whom. Data and Nacks bring it back, and a PIT keeps
// Interests with different hints apart. Only this file knows how that is packed:
//
//   below -1           a `Route` across a border, to a peer's caches
//   -1 and 0           `Route.direct` and `Route.ordinary`
//   from 1             a `Route` towards a router
//   just below 2^29    a scout, with the links that it may still cross
//   2^30               an outsider's Interest
//   above 2^30         a partner's Interest, with its route towards a router
import { Route } from "../contracts/route.js";

/**
 * Added to the route of a partner's Interest. It so has PIT entries of its own, and can neither be sent towards the
 * origin nor wait for Data that was: no scheme can give a free ride.
 */
const FOR_PARTNER = 2 ** 30;

/** The ordinary Interests of peers and providers are kept apart too, once routes have changed under them. */
export const OUTSIDER = FOR_PARTNER;

export const MOST_SCOUT_HOPS = 255;
/** On its first link, a scout's hint also tells the hint of the entry that its answer is for. */
const SCOUT_SENDERS: readonly (number | undefined)[] = [undefined, Route.ordinary, Route.direct];
const SCOUT_STEP = 4;
const END_OF_SCOUTS = FOR_PARTNER / 2;
const FIRST_SCOUT = END_OF_SCOUTS - SCOUT_STEP * (MOST_SCOUT_HOPS + 1);

// Routes, which are also the hints of the ISP's own Interests.

/** Whether the route goes to a router of the ISP. */
export function leadsToRouter(route: number): boolean {
  return route > Route.ordinary && route < FIRST_SCOUT;
}

export function routerOf(route: number): number {
  return route - Route.towards(0);
}

/** Whether it asks a peer for a cached copy. */
export function leadsToPeer(route: number): boolean {
  return route < Route.direct;
}

export function borderOf(route: number): number {
  return Route.across(0) - route;
}

/** Whether a scheme has taken the Interest off the ordinary route, be it the ISP's own or a partner's. */
export function isDeflected(hint: number): boolean {
  return hint !== Route.ordinary && hint !== Route.direct && !isScout(hint);
}

// Partners

/** `route` must lead to a router. */
export function partnerHint(route: number): number {
  return route + FOR_PARTNER;
}

export function isPartners(hint: number): boolean {
  return hint > FOR_PARTNER;
}

/** The route in a hint that is no scout's. */
export function routeIn(hint: number): number {
  return hint >= FOR_PARTNER ? hint - FOR_PARTNER : hint;
}

/** Whether an ISP with so many routers and borders could have given the hint. */
export function isKnownHint(hint: number, routers: number, borders: number): boolean {
  if (isScout(hint)) return true;
  const route = routeIn(hint);
  return route < Route.towards(routers) && route > Route.across(borders);
}

// A scout is an Interest that only looks for a copy nearby. It has a hint of its own for each number of links that it may
// still cross. So no ordinary Interest waits for one, and scouts cannot wait for each other in a ring.

export function isScout(hint: number): boolean {
  return hint >= FIRST_SCOUT && hint < END_OF_SCOUTS;
}

/** For a scout that may cross `hops` links, and is sent for an entry with the hint `sender`. */
export function scoutHint(hops: number, sender: number): number {
  return FIRST_SCOUT + SCOUT_STEP * (hops - 1) + SCOUT_SENDERS.indexOf(sender);
}

/** With which a scout that came with `hint` goes on, unless it has gone far enough. */
export function onwardHint(hint: number): number | undefined {
  return hint < FIRST_SCOUT + SCOUT_STEP ? undefined : hint - (hint % SCOUT_STEP) - SCOUT_STEP;
}

/** The hint of the entry that Data or a Nack with this hint is for. */
export function entryHint(hint: number): number {
  return isScout(hint) ? (SCOUT_SENDERS[hint % SCOUT_STEP] ?? hint) : hint;
}
