import { createRequire } from "node:module";
import { sumOf } from "../results/statistics.js";

/** A mean over replications. One replication has no interval. */
export interface Estimate {
  n: number;
  mean: number;
  /** The ends of the 95% confidence interval. */
  low?: number;
  high?: number;
}

const quantiles = new Map<number, number>();

function studentQuantile(degreesOfFreedom: number): number {
  if (!quantiles.has(degreesOfFreedom)) {
    // Loaded on first use, as `import "cachefed"` should not pay for it. It has no types of its own.
    const jStat: { studentt: { inv(p: number, degrees: number): number } } = createRequire(import.meta.url)("jstat");
    quantiles.set(degreesOfFreedom, jStat.studentt.inv(0.975, degreesOfFreedom));
  }
  return quantiles.get(degreesOfFreedom)!;
}

/** The mean of one or more independent samples, with its 95% Student-t interval. */
export function estimate(samples: readonly number[]): Estimate {
  const n = samples.length;
  // Measured from the first sample, so that equal samples give exactly their value and no width.
  const mean = samples[0]! + sumOf(samples, (sample) => sample - samples[0]!) / n;
  if (n < 2) return { n, mean };
  const variance = sumOf(samples, (sample) => (sample - mean) * (sample - mean)) / (n - 1);
  const halfWidth = studentQuantile(n - 1) * Math.sqrt(variance / n);
  return { n, mean, low: mean - halfWidth, high: mean + halfWidth };
}
