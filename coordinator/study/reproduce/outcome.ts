import { isDeepStrictEqual } from "node:util";
import type { Results } from "../../../shared/results/results.js";
import type { PlotValue } from "../report/plots.js";
import type { SweepTables } from "../sweep/collect.js";
import { estimate } from "../sweep/estimate.js";

/** One figure in each replication. Those at the same place had the same requests, so they can be paired. */
export type Samples = readonly number[];

export type Reading = (results: Results) => number;

/** The finished runs of one experiment. */
export class Outcome {
  private readonly byPoint = new Map<number, Results[]>();

  constructor(private readonly tables: Pick<SweepTables, "axes" | "runs">) {}

  /** The replications at these values, which are in the order of the axes. */
  runs(...values: unknown[]): Results[] {
    const paths = this.tables.axes.map(({ path }) => path);
    const runs = this.tables.runs.filter((run) =>
      paths.every((path, axis) => isDeepStrictEqual(run.values[path], values[axis])),
    );
    if (runs.length === 0) throw new Error(`The experiment has no run at ${JSON.stringify(values)}.`);
    const { point } = runs[0]!;
    const results = this.byPoint.get(point) ?? runs.map((run) => run.results());
    this.byPoint.set(point, results);
    return results;
  }

  read(reading: Reading, ...values: unknown[]): Samples {
    return this.runs(...values).map(reading);
  }
}

export function paired(a: Samples, b: Samples, combine: (a: number, b: number) => number): Samples {
  return a.map((value, replication) => combine(value, b[replication]!));
}

export function meanOf(samples: Samples): number {
  return estimate(samples).mean;
}

/** The mean and its interval, in the unit of an axis. Nothing that is plotted can be negative, so no interval is. */
export function plotted(samples: Samples, factor = 1): PlotValue {
  const { mean, low, high } = estimate(samples.map((sample) => factor * sample));
  return { y: mean, low: low && Math.max(0, low), high };
}
