import { ratio } from "../../../results/statistics.js";
import type { Outcome, Reading, Samples } from "../outcome.js";
import { consumersAt, delayOf, MAPS, type MapName, type Mechanism, type Outcomes } from "./cs-era-set-up.js";

/** As the thesis measures them. */
export const af: Reading = ({ measures }) => measures!.cohorts!.af;
export const aer: Reading = ({ measures }) => measures!.cohorts!.aer;
export const transit: Reading = ({ totals }) => ratio(totals.transitBytes, totals.deliveredBytes);

/** Over the expected number of consumers, as the results do not have the one that was drawn. */
export function objectsPerConsumer(map: MapName, share: number): Reading {
  const { min, max } = consumersAt(share);
  return ({ totals }) => (totals.downloads ?? 0) / ((MAPS[map].gateways * (min + max)) / 2);
}

export function read(outcome: Outcome, reading: Reading, { scheme }: Mechanism, hops: number): Samples {
  return outcome.read(reading, scheme, delayOf(hops));
}

/** The experiments without caching, one for each map that was at hand. */
export function byMap(outcomes: Outcomes): { map: MapName; name: string; outcome: Outcome }[] {
  return (Object.keys(MAPS) as MapName[]).flatMap((map) => {
    const outcome = outcomes[map];
    return outcome ? [{ map, name: MAPS[map].name, outcome }] : [];
  });
}

export const inHops = (hops: number): string => (hops === 1 ? "1 hop" : `${hops} hops`);
