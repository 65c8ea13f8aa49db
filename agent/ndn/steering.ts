// Chooses the face on which an Interest that has missed the store goes on, and gives it the hint with which it leaves.
// Each function gives that face's id, or -1 if the Interest has nowhere to go.

import { Route } from "../contracts/route.js";
import { routeFrom } from "../contracts/verdicts.js";
import { FOREIGN } from "../engine/flags.js";
import {
  borderOf,
  isScout,
  leadsToPeer,
  leadsToRouter,
  OUTSIDER,
  onwardHint,
  partnerHint,
  routeIn,
  routerOf,
} from "../engine/hints.js";
import type { Packet } from "../engine/packet.js";
import { NONE } from "../tables/record-pool.js";
import type { InterestView } from "./hooks/packet-views.js";

import { Beyond } from "./routers/face.js";
import type { Face, Router } from "./routers/router.js";

export function chooseNextHop(face: Face, interest: Packet, view: InterestView): number {
  const { scheme, isp, index } = face.router;
  const isPlain = scheme === undefined && interest.hint === Route.ordinary && !isp.wasRerouted;
  return isPlain ? isp.fib.nextHop(index, interest) : steer(face, interest, view);
}

/** Whether it is this router that took one of its ISP's Interests, which came with `hint`, off the ordinary route. */
export function deflectedHere(face: Face, hint: number, route: number): boolean {
  return (leadsToPeer(route) || leadsToRouter(route)) && (face.beyond !== Beyond.SameIsp || hint !== route);
}

/** Sorts the Interest by whose it is. */
function steer(face: Face, interest: Packet, view: InterestView): number {
  const { router } = face;
  // A hint means nothing outside the ISP that gave it.
  const hint = face.beyond === Beyond.SameIsp ? interest.hint : Route.ordinary;
  if (isScout(hint)) return steerScout(face, interest);
  if (view.isForPartner) return steerPartners(router, routeIn(hint), interest, view);
  if (interest.flags & FOREIGN && router.isp.wasRerouted) return steerOutsiders(router, interest);
  return steerOwn(router, routeIn(hint), interest, view);
}

/** An Interest of the ISP's consumers or customers. The scheme gives it a route, unless it has one already. */
function steerOwn(router: Router, given: number, interest: Packet, view: InterestView): number {
  const { scheme } = router;
  let route = given;
  if (given === Route.ordinary && scheme?.route !== undefined)
    route = interest.flags & FOREIGN ? Route.direct : routeFrom("a scheme's route", scheme.route(view));
  if (route === Route.towards(router.index)) {
    // It is at the cache that it was meant for, and has missed.
    const onward = given === Route.ordinary || (scheme?.fetchMiss?.(view) ?? true);
    if (onward === false) return refuse(interest);
    route = onward === true ? Route.direct : Math.min(routeFrom("a scheme's fetchMiss", onward), Route.direct);
  }
  interest.hint = route;
  return nextHopOf(router, route, interest);
}

/** A partner asks for a cached copy. Its Interest may go to another router's cache, and nowhere else. */
function steerPartners({ scheme, isp, index }: Router, given: number, interest: Packet, view: InterestView): number {
  const isNew = given === Route.ordinary && scheme?.route !== undefined;
  const route = isNew ? routeFrom("a scheme's route", scheme.route!(view)) : given;
  if (route <= Route.ordinary || route === Route.towards(index)) return refuse(interest);
  interest.hint = partnerHint(route);
  return isp.fib.nextHopTowards(index, routerOf(route));
}

/** The ordinary Interest of a peer or a provider, who may still act on routes that no longer hold. */
function steerOutsiders({ isp, index }: Router, interest: Packet): number {
  if (!isp.fib.isFree(interest)) return refuse(interest);
  interest.hint = OUTSIDER;
  return isp.fib.nextHop(index, interest);
}

function steerScout({ id, router: { isp, index, applicationFace } }: Face, interest: Packet): number {
  if (isp.fib.nextHop(index, interest) === applicationFace) return applicationFace;
  const hint = onwardHint(interest.hint);
  if (hint === undefined) return NONE;
  interest.hint = hint;
  return isp.fib.anyNeighbour(index, id);
}

function nextHopOf({ isp, index }: Router, route: number, interest: Packet): number {
  if (route > Route.ordinary) return isp.fib.nextHopTowards(index, routerOf(route));
  if (!leadsToPeer(route)) return isp.fib.nextHop(index, interest);
  const place = borderOf(route);
  const border = isp.plan.borders[place];
  if (border?.relation !== "peer") throw new RangeError(`Border ${place} of ${isp.plan.name} is not a peering link.`);
  return border.router === index ? isp.borderFaces[place]! : isp.fib.nextHopTowards(index, border.router);
}

function refuse(interest: Packet): number {
  interest.hint = Route.direct;
  return NONE;
}
