// A scheme makes an ISP's routers work together. It can deflect Interests, decide what is stored, and send messages.
//
//   cachefed run scenario.yaml --plugin my-scheme.ts --set isps.A.scheme=my-scheme
//   node --test my-scheme.test.mjs

import { defineScheme, Route } from "cachefed";

export const myScheme = defineScheme({
  name: "my-scheme",
  summary: "Keeps each name at one router, and sends its Interests there.",
  // It has no state, so checkpoints have nothing to save.
  stateClasses: [],
  refuse: (_, isp) => (isp.hasCaches ? undefined : "needs caches. Give the ISP a cache.size."),
  // What every router is configured with before the run: the routers that have a cache.
  setUp: (_, isp) => [...isp.routers.keys()].filter((router) => isp.capacityOf(router) > 0),
  // Each router has an instance of its own.
  create(_, router, caches) {
    const homeOf = (name: number) => caches[name % caches.length]!;
    return {
      route: ({ name }) => Route.towards(homeOf(name)),
      shouldStore: ({ name }) => homeOf(name) === router.index,
    };
  },
});
