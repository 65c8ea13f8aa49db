import { amountsOf } from "../sweep/amounts.js";
import type { SweepRun } from "../sweep/collect.js";
import { type Estimate, estimate } from "../sweep/estimate.js";
import { type Axis, type Grid, labelOf, placesOf, pointAt } from "../sweep/grid.js";
import { bytesOf, type Traffic, trafficOf } from "./answer.js";

/** A point against the one that differs from it only in having the reference option. */
export interface Saving {
  point: number;
  referencePoint: number;
  /** A replication that both have. */
  seed: number;
  /** A share of the reference's traffic. */
  saved: Estimate;
  delayChangeMs: Estimate;
  /** Of the monthly total. Absent without prices. */
  monthlySaved: Estimate | undefined;
}

export interface Comparison {
  /** The axis whose values are the options, or -1 if none has several. The others are conditions. */
  axis: number;
  /** The place on it of the option that the others are compared with. */
  reference: number;
  traffic: Traffic;
  savings: Map<number, Saving>;
}

function optionsOf({ axes, baseline }: Grid): Pick<Comparison, "axis" | "reference"> {
  const placeOf = ({ values }: Axis, value: unknown): number => values.map(labelOf).indexOf(labelOf(value));
  const varied = axes.filter(({ values }) => values.length > 1);
  const inBaseline = varied.find((axis) => axis.path in baseline && placeOf(axis, baseline[axis.path]) >= 0);
  const chosen = inBaseline ?? varied.findLast((axis) => !amountsOf(axis)) ?? varied.at(-1);
  if (!chosen) return { axis: -1, reference: 0 };
  return {
    axis: axes.indexOf(chosen),
    reference: Math.max(0, placeOf(chosen, inBaseline ? baseline[chosen.path] : "none")),
  };
}

/** Runs are paired by replication. A pair had the same requests, so its difference varies far less than its runs. */
export function compare(grid: Grid, runs: readonly SweepRun[]): Comparison {
  const { axis, reference } = optionsOf(grid);
  const traffic = trafficOf(runs.some(({ totals }) => totals.transitBytes! > 0));
  const byPoint = new Map<number, Map<number, SweepRun["totals"]>>();
  for (const { point, seed, totals } of runs) byPoint.set(point, (byPoint.get(point) ?? new Map()).set(seed, totals));

  const savings = new Map<number, Saving>();
  for (const [point, own] of axis < 0 ? [] : byPoint) {
    const referencePoint = pointAt(grid, placesOf(grid, point).with(axis, reference));
    const pairs = [...own].flatMap(([seed, now]) => {
      const before = byPoint.get(referencePoint)?.get(seed);
      return before && bytesOf(traffic, before) > 0 ? [{ seed, now, before }] : [];
    });
    if (point === referencePoint || pairs.length === 0) continue;
    savings.set(point, {
      point,
      referencePoint,
      seed: pairs[0]!.seed,
      saved: estimate(pairs.map(({ now, before }) => 1 - bytesOf(traffic, now) / bytesOf(traffic, before))),
      delayChangeMs: estimate(pairs.map(({ now, before }) => now.meanDelayMs! - before.meanDelayMs!)),
      monthlySaved: pairs.some(({ now, before }) => now["monthly.total"] || before["monthly.total"])
        ? estimate(pairs.map(({ now, before }) => before["monthly.total"]! - now["monthly.total"]!))
        : undefined,
    });
  }
  return { axis, reference, traffic, savings };
}
