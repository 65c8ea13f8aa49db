import { NS_PER_SECOND } from "../../../../shared/base/units.js";

/** A time as a trace gives it. It takes two numbers, as one double does not hold a date to the nanosecond. */
export interface Instant {
  /** Whole seconds from the trace's own zero; for dates that is 1970. */
  seconds: number;
  /** Whole nanoseconds on top of those, which may be more than a second's worth. */
  ns: number;
}

/** `digits`, such as `-12.5`, of a unit that lasts `unitNs`. Exact to the nanosecond, and rounded below it. */
export function instantOf(digits: string, unitNs: number): Instant {
  if (digits.startsWith("-")) {
    const { seconds, ns } = instantOf(digits.slice(1), unitNs);
    return { seconds: 0 - seconds, ns: 0 - ns };
  }
  const point = digits.indexOf(".");
  const whole = point < 0 ? digits : digits.slice(0, point);
  const fractionNs = point < 0 ? 0 : Math.round(Number(digits.slice(point)) * unitNs);
  if (unitNs >= NS_PER_SECOND) return { seconds: Number(whole) * (unitNs / NS_PER_SECOND), ns: fractionNs };
  const cut = Math.max(0, whole.length - Math.round(Math.log10(NS_PER_SECOND / unitNs)));
  return { seconds: Number(whole.slice(0, cut)), ns: Number(whole.slice(cut)) * unitNs + fractionNs };
}

/** Exact while the two are less than 104 days apart. */
export function nsBetween(from: Instant, to: Instant): number {
  return (to.seconds - from.seconds) * NS_PER_SECOND + (to.ns - from.ns);
}

export function earlierBy({ seconds, ns }: Instant, spanNs: number): Instant {
  const borrowed = Math.floor((ns - spanNs) / NS_PER_SECOND);
  return { seconds: seconds + borrowed, ns: ns - spanNs - borrowed * NS_PER_SECOND };
}
