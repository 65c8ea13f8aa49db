import type { Outcome } from "../outcome.js";
import type { Experiment, Setting } from "../paper.js";
import { thesisMap, withoutLeaves } from "./ioannou.js";

/** At the thesis's load. */
const FULL = { consumers: { min: 100, max: 200 }, weibullScale: 6010, slots: 100_000 };
/** The thesis's text has the caches above, and its table at most these. */
export const SMALL_SLOTS = 10_000;
/** The thesis gives no run length. A download takes about 100 s. */
const RUN_SECONDS = 300;
export const HOPS = [1, 3, 5];
/** Of the experiments that have only one. */
export const MIDDLE_HOPS = 3;

/** The thesis simulates no advertisements, so they cost nothing but the links' delays. */
export const PLAIN = { name: "Plain", scheme: "none" };
export const CS_ERA = { name: "CS-ERA", scheme: { type: "cs-era", freeAdvertisements: true } };
export const MECHANISMS = [PLAIN, CS_ERA];
export type Mechanism = (typeof MECHANISMS)[number];

/** The border is a gateway of degree 5. AS 3257 has one, and of the nine in AS 3967 this is the one of `plbc`. */
export const MAPS = {
  "as-3257": { name: "AS 3257", dataset: "ndnsim/3257", border: "gw-235", gateways: 56 },
  "as-3967": { name: "AS 3967", dataset: "ndnsim/3967", border: "gw-292", gateways: 58 },
};
export type MapName = keyof typeof MAPS;

export type Outcomes = Record<"as-3257" | "caching" | "small-caches" | "half-load" | "longer", Outcome> & {
  "as-3967"?: Outcome;
};

export const delayOf = (hops: number): string => `${10 * hops}ms`;
export const cachingHops = ({ scale }: Setting): number[] => (scale === "full" ? HOPS : [MIDDLE_HOPS]);
export const secondsOf = ({ scale }: Setting): number => (scale === "quick" ? 3 : RUN_SECONDS);

export function consumersAt(share: number): typeof FULL.consumers {
  const scaled = (count: number): number => Math.max(1, Math.round(share * count));
  return { min: scaled(FULL.consumers.min), max: scaled(FULL.consumers.max) };
}

/** Where the thesis's map is not at hand, the scenario's generated one stays. */
function placesOn({ dataset, border }: (typeof MAPS)[MapName], hasMap: boolean): Record<string, unknown> {
  if (!hasMap) return {};
  const { links, gateways } = thesisMap(withoutLeaves(dataset));
  return {
    "isps.tiscali.topology": { links },
    "isps.tiscali.demand.at": gateways,
    "isps.tiscali.transit.at": border,
  };
}

export function experiments(setting: Setting): Record<string, Experiment> {
  const { share, hasMap, moreMaps, replications } = setting;
  const seconds = secondsOf(setting);
  const experiment = (map: MapName, hops: number[], changes = {}): Experiment => ({
    set: {
      // Popularity narrows with the load, so that a download is as likely to meet another of its object as in the thesis.
      "catalog.popularity.scale": share * FULL.weibullScale,
      // The thesis's shape, with a mean of its 1,000 chunks once the sizes below zero are drawn again.
      "catalog.size": { type: "normal", mean: "7.85MB", deviation: "7.69MB" },
      "isps.tiscali.demand": {
        at: { role: "gw" },
        consumers: consumersAt(share),
        think: { type: "exponential", mean: "1s", cap: "2s" },
      },
      "isps.tiscali.transit": { at: { highest: "degree", role: "gw" }, delay: "10ms" },
      ...placesOn(MAPS[map], hasMap),
      run: { duration: `${seconds}s`, measure: { cohorts: true } },
      ...changes,
    },
    sweep: {
      "isps.tiscali.scheme": MECHANISMS.map(({ scheme }) => scheme),
      "isps.tiscali.transit.delay": hops.map(delayOf),
    },
  });
  const later = { "run.duration": `${3 * seconds}s`, "run.warmup": `${seconds}s` };
  const small = { "isps.tiscali.cache": { size: share * SMALL_SLOTS } };
  return {
    "as-3257": experiment("as-3257", HOPS),
    caching: experiment("as-3257", cachingHops(setting), { "isps.tiscali.cache": { size: share * FULL.slots } }),
    "small-caches": experiment("as-3257", [MIDDLE_HOPS], small),
    "half-load": experiment("as-3257", HOPS, { "isps.tiscali.demand.consumers": consumersAt(share / 2) }),
    ...(hasMap && moreMaps.includes(MAPS["as-3967"].dataset) && { "as-3967": experiment("as-3967", HOPS) }),
    longer: { ...experiment("as-3257", [MIDDLE_HOPS], later), replications: Math.ceil(replications / 2) },
  };
}
