import { NS_PER_SECOND } from "../../../../shared/base/units.js";
import { wholeNumber } from "../../text/numbers.js";

/** A time as a trace gives it. It takes two numbers, as one double does not hold a date to the nanosecond. */
export interface Instant {
  /** Whole seconds from the trace's own zero; for dates that is 1970. */
  seconds: number;
  /** Whole nanoseconds on top of those, which may be more than a second's worth. */
  ns: number;
}

const NS_PER_DECIMAL = [1e9, 1e8, 1e7, 1e6, 1e5, 1e4, 1e3, 100, 10, 1];

/** `digits`, such as `-12.5`, of a unit that lasts `unitNs`. Exact to the nanosecond, and rounded below it. */
export function instantOf(digits: string, unitNs: number): Instant {
  if (digits.startsWith("-")) {
    const { seconds, ns } = instantOf(digits.slice(1), unitNs);
    return { seconds: 0 - seconds, ns: 0 - ns };
  }
  const point = digits.indexOf(".");
  const whole = point < 0 ? digits : digits.slice(0, point);
  // Most times are seconds with a few decimals, which need no rounding.
  if (unitNs === NS_PER_SECOND && point > 0 && digits.length - point <= 10) {
    const [seconds, decimals] = [wholeNumber(whole), wholeNumber(digits.slice(point + 1))];
    if (seconds >= 0 && decimals >= 0) return { seconds, ns: decimals * NS_PER_DECIMAL[digits.length - point - 1]! };
  }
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
