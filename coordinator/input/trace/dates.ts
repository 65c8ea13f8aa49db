import { NS_PER_SECOND } from "../../../shared/base/units.js";
import type { TraceOptions } from "../../../shared/scenario/trace.js";
import type { Instant } from "./model/instant.js";

// `Date.parse` is no use here: it guesses the order of day and month, rolls 31 April over into May,
// drops what is below a millisecond, and takes the time zone from the machine.

export type DateOrder = NonNullable<TraceOptions["dateOrder"]>;

const MAX_CHARACTERS = 80;
const MONTHS = "january february march april may june july august september october november december".split(" ");
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +/i;
/** What may stand between a date and its time of day. */
const THEN = "(?:$|[T:_]|,? +)(.*)$";
const YEAR_FIRST = new RegExp(`^(\\d{4})([-/.])(\\d\\d?)\\2(\\d\\d?)${THEN}`, "i");
const YEAR_LAST = new RegExp(`^(\\d\\d?)([-/.])(\\d\\d?)\\2(\\d{4}|\\d\\d)${THEN}`, "i");
const DAY_THEN_NAME = new RegExp(`^(\\d\\d?)\\.?[-/ ]([a-z]{3,9})\\.?[-/ ](\\d{4}|\\d\\d)${THEN}`, "i");
const NAME_THEN_DAY = new RegExp(`^([a-z]{3,9})\\.? +(\\d\\d?),? (\\d{4})${THEN}`, "i");
/** `20160201000059`, with or without a `T` and the seconds. */
const COMPACT = /^((?:19|20)\d\d)(\d\d)(\d\d)[T_ -]?(\d\d)(\d\d)(\d\d(?:\.\d+)?)?(z|[+-]\d\d:?\d\d)?$/i;
const CLOCK =
  /^(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?\s*([ap]m)?\s*(?:z|utc|gmt)?\s*(?:([+-])(\d\d)(?::?(\d\d))?)?$/i;

/** A time of day, such as `13:05:48.25 +0100` or `1:05 PM`, from midnight UTC. */
export function parseClock(text: string): Instant | undefined {
  const match = text.length <= MAX_CHARACTERS && CLOCK.exec(text);
  if (!match) return undefined;
  const [, hourText, minute, second = 0, fraction = 0, half, sign, zoneHours = 0, zoneMinutes = 0] = match;
  let hour = Number(hourText);
  if (hour > (half ? 12 : 23) || Number(minute) > 59 || Number(second) > 60 || Number(zoneHours) > 14) return undefined;
  if (half) hour = (hour % 12) + (half.toLowerCase() === "pm" ? 12 : 0);
  const zoneSeconds = (Number(zoneHours) * 3600 + Number(zoneMinutes) * 60) * (sign === "-" ? -1 : 1);
  return {
    seconds: hour * 3600 + Number(minute) * 60 + Number(second) - zoneSeconds,
    ns: fraction ? Math.round(Number(`0.${fraction}`) * NS_PER_SECOND) : 0,
  };
}

/** A date with or without its time of day; UTC unless it names an offset. `01/02/2024` needs an `order`. */
export function parseDate(text: string, order?: DateOrder): Instant | undefined {
  if (text.length > MAX_CHARACTERS) return undefined;
  const date = (text.startsWith("[") && text.endsWith("]") ? text.slice(1, -1) : text).replace(WEEKDAY, "");
  let match = YEAR_FIRST.exec(date);
  if (match) return compose(match[1]!, Number(match[3]), match[4]!, match[5]!);
  match = COMPACT.exec(date);
  if (match)
    return compose(
      match[1]!,
      Number(match[2]),
      match[3]!,
      `${match[4]}:${match[5]}:${match[6] ?? "00"}${match[7] ?? ""}`,
    );
  match = DAY_THEN_NAME.exec(date);
  if (match) return compose(match[3]!, monthNumber(match[2]!), match[1]!, match[4]!);
  match = NAME_THEN_DAY.exec(date);
  if (match) return compose(match[3]!, monthNumber(match[1]!), match[2]!, match[4]!);
  match = YEAR_LAST.exec(date);
  // Where dates are written with dots, the day comes first.
  if (!match || !(order || match[2] === ".")) return undefined;
  const [day, month] = order === "month-first" ? [match[3]!, match[1]!] : [match[1]!, match[3]!];
  return compose(match[4]!, Number(month), day, match[5]!);
}

/** The order that these dates prove, as `31/01/2024` does. */
export function provenOrder(dates: readonly string[]): DateOrder | undefined {
  for (const date of dates) {
    const [dayFirst, monthFirst] = [parseDate(date, "day-first"), parseDate(date, "month-first")];
    if (!dayFirst !== !monthFirst) return dayFirst ? "day-first" : "month-first";
  }
  return undefined;
}

/** `2015-05-20T00:05:00Z`, cut to the second. */
export function formatDate({ seconds }: Instant): string {
  return new Date(seconds * 1000).toISOString().replace(".000", "");
}

function monthNumber(name: string): number {
  const start = name.toLowerCase();
  return MONTHS.findIndex((month) => month.startsWith(start)) + 1;
}

function compose(yearText: string, month: number, dayText: string, clockText: string): Instant | undefined {
  const century = yearText.length > 2 ? 0 : Number(yearText) < 70 ? 2000 : 1900;
  const [year, day] = [century + Number(yearText), Number(dayText)];
  const midnightMs = Date.UTC(year, month - 1, day);
  if (month < 1 || month > 12 || day < 1 || midnightMs >= Date.UTC(year, month, 1)) return undefined;
  const clock = clockText === "" ? { seconds: 0, ns: 0 } : parseClock(clockText);
  return clock && { seconds: midnightMs / 1000 + clock.seconds, ns: clock.ns };
}
