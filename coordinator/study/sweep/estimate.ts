import { sumOf } from "../../results/statistics.js";

/** A mean over replications. One replication has no interval. */
export interface Estimate {
  n: number;
  mean: number;
  /** The ends of the 95% confidence interval. */
  low?: number;
  high?: number;
}

// Nothing here takes a power or a logarithm, whose last bit differs between versions of Node.

/** Student's t at 97.5%, for 1 to 30 degrees of freedom. Seven decimals are right; the rest keep stored tables' bytes. */
const QUANTILES = [
  12.706204736065853, 4.3026527290723555, 3.1824463049985403, 2.7764450983119073, 2.5705818347641416, 2.446911846490622,
  2.3646242359765144, 2.3060041333472716, 2.2621571582187063, 2.228138842468655, 2.200985142650379, 2.1788128006149496,
  2.1603686522867362, 2.1447866813192555, 2.131449535712256, 2.119905285198145, 2.1098155586275933, 2.1009220147857244,
  2.0930240215963463, 2.085963405968491, 2.079613837115821, 2.0738730583483758, 2.0686575986430045, 2.0638985473502625,
  2.059538535690548, 2.055529418512431, 2.051830493002215, 2.0484071146942453, 2.0452296111397383, 2.0422724211548364,
];
const NORMAL_QUANTILE = 1.959963984540054;

/** Beyond the table, by the series in Abramowitz and Stegun, 26.7.5. */
function studentQuantile(degrees: number): number {
  if (degrees <= QUANTILES.length) return QUANTILES[degrees - 1]!;
  const z = NORMAL_QUANTILE;
  const odd = (...factors: number[]): number => z * factors.reduce((sum, factor) => sum * z * z + factor);
  const terms = [odd(79, 776, 1482, -1920, -945) / 92160, odd(3, 19, 17, -15) / 384, odd(5, 16, 3) / 96, odd(1, 1) / 4];
  return z + terms.reduce((sum, term) => (sum + term) / degrees, 0);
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
