import { defineScheme } from "../../../contracts/scheme.js";
import { costOfDeflection } from "../common/cost.js";
import { refuseCaches } from "./caches.js";
import { DirectDelivery, deliveryRule } from "./direct-delivery.js";
import { Hashing, hashedCache, hashRanges } from "./hashing.js";
import { cachParameters } from "./parameters.js";

/**
 * Caching All Contents by Hashing: Barakat, Kalla, Saucez and Turletti, "Minimizing Bandwidth on Peering Links with
 * Deflection in Named Data Networking". The deliveries are those of Saino, Psaras and Pavlou, "Hash-routing Schemes for
 * Information Centric Networking".
 */
export const cach = defineScheme({
  name: "cach",
  summary: "Deflects every Interest to the one cache that a hash of its name picks.",
  parameters: cachParameters,
  refuse: (_, isp) => refuseCaches(isp),
  cost: ({ delivery }, load) =>
    costOfDeflection(delivery === "symmetric" ? load : { ...load, requests: 2 * load.requests }),
  setUp: (parameters, isp) => ({ isp, ranges: hashRanges(isp), rule: deliveryRule(parameters, isp) }),
  homes:
    ({ isp, ranges }) =>
    ({ name }) =>
      hashedCache(name, ranges, isp),
  create: ({ delivery }, router, { ranges, rule }) =>
    delivery === "symmetric" ? new Hashing(router, ranges) : new DirectDelivery(router, ranges, rule),
});
