import { Route } from "../contracts/route.js";
import { routeFrom } from "../contracts/verdicts.js";
import { FOR_PARTNER, FOREIGN, NackReason, type Packet } from "../engine/packet.js";
import { NONE } from "../tables/record-pool.js";
import { Beyond } from "./face.js";
import { PRODUCER } from "./fib.js";
import type { InterestView } from "./packet-views.js";
import type { Face } from "./router.js";
import { FIRST_SCOUT, isScout, onwardHint } from "./scouts.js";

/** The ordinary Interests of peers and providers are kept apart too, once routes have changed under them. */
const FOR_OUTSIDER = FOR_PARTNER;

/** What a Nack tells the scheme that deflected its Interest. */
export const REFUSALS = {
  [NackReason.Congestion]: "congestion",
  [NackReason.Duplicate]: "duplicate",
  [NackReason.NoRoute]: "miss",
  [NackReason.Subordinate]: "miss",
  [NackReason.Declined]: "declined",
} as const;

/** Whether it is this router that took one of its ISP's Interests, which came with `hint`, off the ordinary route. */
export function deflectedHere(face: Face, hint: number, route: number): boolean {
  const isDeflection = route < Route.direct || (route > Route.ordinary && route < FIRST_SCOUT);
  return isDeflection && (face.beyond !== Beyond.SameIsp || hint !== route);
}

/** Chooses the face on which an Interest that missed the store goes on, as `Fib.nextHop` does, and sets its hint. */
export function chooseNextHop(face: Face, interest: Packet, view: InterestView): number {
  const { scheme, isp, index } = face.router;
  const isPlain = scheme === undefined && interest.hint === Route.ordinary && !isp.wasRerouted;
  return isPlain ? isp.fib.nextHop(index, interest) : steer(face, interest, view);
}

function steer(face: Face, interest: Packet, view: InterestView): number {
  const { router } = face;
  const { scheme, isp, index } = router;
  if (face.beyond === Beyond.SameIsp && isScout(interest.hint)) return steerScout(face, interest);
  if (
    isp.wasRerouted &&
    interest.flags & FOREIGN &&
    view.partnerBorder === NONE &&
    (face.beyond !== Beyond.SameIsp || interest.hint <= FOR_OUTSIDER)
  ) {
    if (!isp.fib.isFree(interest)) return refuse(interest);
    interest.hint = FOR_OUTSIDER;
    return isp.fib.nextHop(index, interest);
  }

  // A hint means nothing outside the ISP that gave it.
  let route = face.beyond === Beyond.SameIsp ? interest.hint : Route.ordinary;
  const forPartner = route >= FOR_PARTNER || view.partnerBorder !== NONE;
  const wasDeflected = route !== Route.ordinary;
  if (route >= FOR_PARTNER) route -= FOR_PARTNER;
  else if (!wasDeflected && scheme?.route !== undefined) {
    route = interest.flags & FOREIGN && !forPartner ? Route.direct : routeFrom("a scheme's route", scheme.route(view));
  }

  if (route === Route.towards(index)) {
    const onward = !forPartner && (!wasDeflected || scheme?.fetchMiss?.(view));
    if (onward === false) return refuse(interest);
    const isDirect = onward === true || onward === undefined;
    route = isDirect ? Route.direct : Math.min(routeFrom("a scheme's fetchMiss", onward), Route.direct);
  }
  if (forPartner && route <= Route.ordinary) return refuse(interest);
  interest.hint = forPartner ? route + FOR_PARTNER : route;
  if (route > Route.ordinary) return isp.fib.nextHopTowards(index, route - Route.towards(0));
  if (route >= Route.direct) return isp.fib.nextHop(index, interest);

  const place = Route.across(0) - route;
  const border = isp.plan.borders[place];
  if (border?.relation !== "peer") throw new RangeError(`Border ${place} of ${isp.plan.name} is not a peering link.`);
  return border.router === index ? isp.borderFaces[place]! : isp.fib.nextHopTowards(index, border.router);
}

function steerScout({ id, router: { isp, index } }: Face, interest: Packet): number {
  if (isp.fib.nextHop(index, interest) === PRODUCER) return PRODUCER;
  const hint = onwardHint(interest.hint);
  if (hint === undefined) return NONE;
  interest.hint = hint;
  return isp.fib.anyNeighbour(index, id);
}

function refuse(interest: Packet): number {
  interest.hint = Route.direct;
  return NONE;
}
