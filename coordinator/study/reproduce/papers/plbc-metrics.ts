import type { Results, RouterResults } from "../../../../shared/results/results.js";
import { sumOf } from "../../../results/statistics.js";
import { PERCENT, POINTS, plain, type Unit } from "../comparison.js";
import type { Metric } from "./plbc-published.js";
import { PRODUCER } from "./plbc-runs.js";

/** The routers that a mean is taken over. */
export type Routers = (results: Results) => RouterResults[];

const used = ({ routers }: Results): [string, RouterResults][] =>
  Object.entries(routers).filter(([name, { interests }]) => interests > 0 && name !== `isp/${PRODUCER}`);

/** All on a route, as in the thesis. One that stores nothing has a CER of 0, where `cerMean` leaves it out. */
export const onRoutes: Routers = (results) => used(results).map(([, router]) => router);

/** Only so many of them: the gateways, which any choice of routes takes in, and the busiest of the others. */
export function fewer(count: number): Routers {
  const isGateway = (name: string): number => Number(name.startsWith("isp/gw-"));
  return (results) =>
    used(results)
      .sort(([a, ofA], [b, ofB]) => isGateway(b) - isGateway(a) || ofB.interests - ofA.interests)
      .slice(0, count)
      .map(([, router]) => router);
}

type Ratio = "chr" | "cf" | "cer";

export interface Measure {
  unit: Unit;
  read(results: Results, routers: Routers): number;
}

const mean = (ratio: Ratio): Measure => ({
  unit: PERCENT,
  read(results, routers) {
    const taken = routers(results);
    return sumOf(taken, (router) => router[ratio]) / taken.length;
  },
});

const deviation = (ratio: Ratio): Measure => ({
  unit: POINTS,
  read(results, routers) {
    const [taken, centre] = [routers(results), mean(ratio).read(results, routers)];
    return Math.sqrt(sumOf(taken, (router) => (router[ratio] - centre) * (router[ratio] - centre)) / taken.length);
  },
});

export const MEASURES: Record<Metric, Measure> = {
  CHR: mean("chr"),
  CF: mean("cf"),
  CER: mean("cer"),
  Hops: { unit: plain(2), read: ({ totals }) => totals.meanHops },
  "Deviation of CHR": deviation("chr"),
  "Deviation of CF": deviation("cf"),
  "Deviation of CER": deviation("cer"),
};
