/** The mean of an exponential variable that is drawn again while it is above `most`. */
export function truncatedExponentialMean(mean: number, most: number): number {
  // So short a stretch of the density is flat, and the difference below would lose its digits.
  if (most < 1e-6 * mean) return most / 2;
  return mean - most / Math.expm1(most / mean);
}

/** The mean of a normal variable that is drawn again while it is below `least`, which is at most `mean`. */
export function truncatedNormalMean(mean: number, deviation: number, least: number): number {
  if (mean - least >= 8 * deviation) return mean;
  const z = (mean - least) / deviation;
  const density = Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
  // The normal distribution function is 1/2 + density * (z + z^3/3 + z^5/(3*5) + ...).
  let series = 0;
  for (let term = z, odd = 3; series + term > series; term *= (z * z) / odd, odd += 2) series += term;
  return mean + (deviation * density) / (0.5 + density * series);
}
