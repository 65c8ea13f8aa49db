// A place that holds a name is known by the route to it, so a lookup needs no translation.
import { Route } from "../../../contracts/route.js";

/** Whether the place is one of the ISP's routers, rather than a partner. */
export function isInside(place: number): boolean {
  return place > Route.ordinary;
}

export function routerAt(place: number): number {
  return place - Route.towards(0);
}

export function borderAt(place: number): number {
  return Route.across(0) - place;
}
