import { ratio } from "../../../results/statistics.js";
import type { Outcome, Reading } from "../outcome.js";
import { type Experiment, type Scale, type Setting, sweptValues } from "../paper.js";

export const SCENARIO = "two-isps";
/** For each ISP. The paper's figures are for the last `counted` requests. */
export const STATED = { requests: 250_000, counted: 50_000, maxImbalance: 0.05, routers: 82, alpha: 0.668 };
const ROUTER_RATE = 10;
/** By how much the run in which requests do not overlap is slowed. */
const SLOWER = 1000;
const TIME_BANDS = 25;

/** In the order of the scenario's sweep. */
export const PUBLISHED = [
  { name: "Plain", hitRatio: "9", transitGb: "3,439", hops: "14.5" },
  { name: "Within", hitRatio: "31", transitGb: "2,732", hops: "12.2" },
  { name: "Between", hitRatio: "39", transitGb: "2,491", hops: "11.6" },
];
/** The paper does not say which it ran. The first forgets an evicted entry's count. */
export const LFUS = ["lfu", "perfect-lfu"];
export const BALANCES = ["share", "volume"];

export type Outcomes = Record<"stated" | "half-demand" | "zipf" | "no-overlap" | "start", Outcome>;

export const schemes = (): unknown[] => sweptValues(SCENARIO, "defaults.scheme");

/** Below the full scale, the Zipf sweep has only the runs from which the published ratios come. */
export function zipfGrid(scale: Scale): { exponents: number[]; places: number[] } {
  return scale === "full"
    ? { exponents: [0.5, 0.6, 0.7, 0.8, 0.9, 1], places: [0, 1, 2] }
    : { exponents: [0.5, 1], places: [0, 2] };
}

/** For as many requests as the paper counts. */
export const gigabytes = (bytes: number, requests: number): number => (STATED.counted * ratio(bytes, requests)) / 1e9;
export const transitGb: Reading = ({ totals }) => gigabytes(totals.transitBytes, totals.requests);
export const hops: Reading = ({ totals }) => totals.meanHops;
/** Against a network without caches, which buys every byte that it delivers. */
export const saving: Reading = ({ totals }) => 1 - ratio(totals.transitBytes, totals.deliveredBytes);

export function experiments(setting: Setting): Record<keyof Outcomes, Experiment> {
  const requests = setting.share * STATED.requests;
  const after = (count: number, decimals = 1): string =>
    `${(count / (STATED.routers * ROUTER_RATE)).toFixed(decimals)}s`;
  const uncounted = setting.share * (STATED.requests - STATED.counted);
  const set = { "defaults.demand.requests": requests, "run.warmup": after(uncounted) };
  const lfus = { "defaults.cache.replacement": LFUS };
  const all = schemes();
  const { exponents, places } = zipfGrid(setting.scale);
  const times = Array.from({ length: TIME_BANDS - 1 }, (_, band) => after(((band + 1) * requests) / TIME_BANDS, 3));
  return {
    stated: { set, sweep: { ...lfus, "defaults.scheme": all } },
    "half-demand": {
      set: { ...set, "isps.B": { demand: { rate: ROUTER_RATE / 2, requests: requests / 2 } } },
      sweep: { "defaults.scheme.balance": BALANCES },
    },
    zipf: {
      set,
      sweep: { ...lfus, "catalog.popularity.alpha": exponents, "defaults.scheme": places.map((place) => all[place]) },
    },
    "no-overlap": {
      set: {
        ...set,
        "defaults.scheme": "none",
        "defaults.cache.replacement": "perfect-lfu",
        "defaults.demand.rate": ROUTER_RATE / SLOWER,
        "run.warmup": after(SLOWER * uncounted),
      },
      sweep: {},
    },
    start: {
      set: { ...set, "run.warmup": 0, "run.measure": { times } },
      sweep: { "defaults.scheme": all },
      replications: 1,
    },
  };
}
