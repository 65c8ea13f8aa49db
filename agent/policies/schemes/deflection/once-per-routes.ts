import type { IspView } from "../../../contracts/isp-view.js";

const latest = new WeakMap<object, { routes: object; value: unknown }>();

/**
 * What follows from a set-up and the ISP's present routes alone. Every router could work it out for itself; this lets
 * the first do it for all. It is no part of the run's state.
 */
export function oncePerRoutes<Setup extends { isp: IspView }, T>(setup: Setup, make: (setup: Setup) => T): T {
  const routes = setup.isp.routesTowards(0);
  if (latest.get(setup)?.routes !== routes) latest.set(setup, { routes, value: make(setup) });
  return latest.get(setup)!.value as T;
}
