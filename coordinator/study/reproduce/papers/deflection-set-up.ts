import type { Outcome } from "../outcome.js";
import type { Experiment, Setting } from "../paper.js";

export const STATED = { requests: 200_000, objects: 7900, alpha: 0.8, slots: 790, clients: 44, links: 147 };
/** The paper's "top 5.5%". */
export const TOP = 437;
/** Both are fitted: the exponent to Optimal's share of Interests that leave, and each client's rate to On-path's. */
export const STEEPER_ALPHA = 0.88;
export const BUSY_RATE = 100;

export const ESTIMATED = { type: "optimal", popularity: "estimated" };
/** With the published figures: percentages, and milliseconds from the paper's first version. */
export const SCHEMES = [
  { name: "On-path", scheme: "none", leaving: "83", top: "50", delay: "154.42", hitDelay: "5.11" },
  { name: "CACH", scheme: "cach", leaving: "47", top: "22", delay: "119.19", hitDelay: "28.08" },
  // The paper says "less than 0.7%", and its counts give 437 of 69,509.
  { name: "Optimal", scheme: "optimal", leaving: "35", top: "0.6", delay: "84.23", hitDelay: "23.52" },
];

/** In multiples of one client's Data. The paper's links have the first. */
const CAPACITIES = [10, 5];
export const UNDER_CAPACITIES = [
  ...SCHEMES.slice(0, 2),
  { name: "Optimal, ranked", scheme: { type: "optimal", method: "ranked" } },
  { name: "Optimal, within capacities", scheme: "optimal" },
];
const OBJECT_KBITS = 8;
export const bandwidthOf = (capacity: number): string => `${capacity * BUSY_RATE * OBJECT_KBITS}kbps`;
/** A scheme that starts during the run goes on where no placement fits, and one that is there at time 0 stops it. */
export const startOf = (scheme: unknown): object[] => [{ at: "1ms", isp: "exodus", scheme }];

const BAND_ENDS = [1, 2, 4, 8, 16, 32, 64, 128, 256, TOP, 600, STATED.slots, 1100, 1600, 2400, 3600, 5400];

export type Outcomes = Record<"stated" | "steeper" | "busy" | "capacities", Outcome>;

export function experiments({ share, scale }: Setting): Record<keyof Outcomes, Experiment> {
  const set = { "isps.exodus.demand.requests": share * STATED.requests, "run.measure": { ranks: BAND_ENDS } };
  const busy = { ...set, "isps.exodus.demand.rate": BUSY_RATE };
  const schemes = SCHEMES.map(({ scheme }) => scheme);
  const sweep = { "isps.exodus.scheme": schemes };
  return {
    stated: { set, sweep: { "isps.exodus.scheme": [...schemes, ESTIMATED] } },
    steeper: { set: { ...set, "catalog.popularity.alpha": STEEPER_ALPHA }, sweep },
    capacities: {
      set: { ...busy, "isps.exodus.scheme": "none" },
      sweep: {
        "isps.exodus.topology.bandwidth": capacitiesAt(scale).map(bandwidthOf),
        events: UNDER_CAPACITIES.map(({ scheme }) => startOf(scheme)),
      },
    },
    busy: { set: busy, sweep },
  };
}

/** The solver takes seconds for the narrower links, however short the run. */
export function capacitiesAt(scale: Setting["scale"]): number[] {
  return scale === "quick" ? CAPACITIES.slice(0, 1) : CAPACITIES;
}
