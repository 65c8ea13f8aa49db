import { InputError } from "../../../shared/base/errors.js";
import { NS_PER_SECOND, TIME_UNITS } from "../../../shared/base/units.js";
import { show } from "../../../shared/scenario/fields.js";
import { wholeNumber } from "../text/numbers.js";
import type { Row, Table } from "../text/table.js";
import { parseClock, parseDate, provenOrder } from "./dates.js";
import { type TableColumn, timeUnitNs } from "./model/headings.js";
import { type Instant, instantOf } from "./model/instant.js";
import { AmbiguousTimesError, type TimeKind, type TraceFile } from "./model/source.js";

/** A table's times. The first row tells how they are written, and the others must follow it. */
export interface TimeColumn {
  kind: TimeKind;
  read(row: Row): Instant;
}

/** In seconds since 1970 this is the year 5138; in milliseconds, 1973. */
const MAX_PLAUSIBLE_SECONDS = 1e11;
/** The years 2000 to 2050, as spreadsheets count days. */
const SERIAL_DATES = { from: 36_526, to: 55_153 };
const FIRST_ROWS = 20;
const SECONDS_PER_DAY = 86_400;
const EMPTY = "this row has no time. Fill it in, or space the requests by a rate.";

export function readTimeColumn(file: TraceFile, table: Table<TableColumn>): TimeColumn {
  const key = table.has("time") ? "time" : "date";
  // The first line of a log may be an odd one.
  const texts = table.sample.slice(0, FIRST_ROWS).map((row) => table.text(row, key).slice(0, 80));
  const text = texts.find((each) => each !== "" && each !== "-") ?? "";
  if (parseClock(text))
    return table.has("date") && key === "time" ? dates(file, table, ["date", key]) : clock(table, key);
  if (/^\[?\w+[-/]\w+[-/]|^\d+\.\d\d?\.\d|[a-z]{3}.*\d\d|:/i.test(text)) return dates(file, table, [key]);
  if (texts.length > 0 && texts.every((each) => parseDate(each))) {
    if (!file.options.timeUnit && !timeUnitNs(table.heading(key))) return dates(file, table, [key]);
    file.note(`${file.path}: read the time ${text} as a number, since it has a unit. Without one it would be a date.`);
  }
  return numbers(file, table, key);
}

/** Reads times that are not wanted, as far as that goes without a fault, and in any unit. */
export function glanceAtTimes(file: TraceFile, table: Table<TableColumn>): (row: Row) => Instant | undefined {
  const options = { ...file.options, timeUnit: file.options.timeUnit ?? "us" };
  let column: TimeColumn | undefined = readTimeColumn({ ...file, options, note() {} }, table);
  return (row) => {
    try {
      return column?.read(row);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      column = undefined;
      return undefined;
    }
  };
}

function clock(table: Table<TableColumn>, key: TableColumn): TimeColumn {
  const read = (row: Row): Instant => {
    const text = table.text(row, key);
    const time = parseClock(text);
    if (time) return time;
    throw table.error(row, text === "" ? EMPTY : `expected a time of day such as 13:05:48, found ${show(text)}.`);
  };
  return { kind: { type: "clock" }, read };
}

function dates({ path, options }: TraceFile, table: Table<TableColumn>, keys: TableColumn[]): TimeColumn {
  const textOf = (row: Row): string =>
    keys.length > 1 ? keys.map((key) => table.text(row, key)).join(" ") : table.text(row, keys[0]!);
  const order = options.dateOrder ?? provenOrder([...new Set(table.sample.map(textOf))]);
  // A busy server logs the same second many times over.
  let last: { text: string; time: Instant | undefined } | undefined;
  const read = (row: Row): Instant => {
    if (table.text(row, keys.at(-1)!) === "") throw table.error(row, EMPTY);
    const text = textOf(row);
    if (text !== last?.text) last = { text, time: laterInHour(last, text) ?? parseDate(text, order) };
    if (last.time) return last.time;
    if (!order && (parseDate(text, "day-first") || parseDate(text, "month-first"))) {
      const problem = `the date ${show(text)} could have the day or the month first.`;
      throw new AmbiguousTimesError(path, row.line, `${problem} Set dateOrder: day-first or month-first.`);
    }
    const example = { "day-first": "31/01/2024", "month-first": "01/31/2024", iso: "2024-01-31" }[order ?? "iso"];
    throw table.error(row, `expected a date such as ${example} 13:05:48, found ${show(text)}.`);
  };
  return { kind: { type: "dates" }, read };
}

/** Saves reading most dates of a log in full: `01/Mar/2024:10:05:48 +0000` differs from the last in its minute and second. */
function laterInHour(last: { text: string; time: Instant | undefined } | undefined, text: string): Instant | undefined {
  if (!last?.time || text.length !== 26 || last.text.length !== 26 || text[14] !== ":" || text[17] !== ":")
    return undefined;
  if (
    !text.startsWith(last.text.slice(0, 15)) ||
    !text.endsWith(last.text.slice(20)) ||
    last.text[17] !== ":" ||
    text[11] !== ":"
  )
    return undefined;
  const secondsIn = (date: string): number => {
    const [minute, second] = [wholeNumber(date.slice(15, 17)), wholeNumber(date.slice(18, 20))];
    return Math.min(minute, second) < 0 || Math.max(minute, second) > 59 ? Number.NaN : 60 * minute + second;
  };
  const seconds = last.time.seconds + secondsIn(text) - secondsIn(last.text);
  return Number.isNaN(seconds) ? undefined : { seconds, ns: last.time.ns };
}

function numbers({ path, options, note }: TraceFile, table: Table<TableColumn>, key: TableColumn): TimeColumn {
  const statedNs = options.timeUnit ? TIME_UNITS[options.timeUnit] : timeUnitNs(table.heading(key));
  const unitNs = statedNs ?? NS_PER_SECOND;
  const hasDates = key === "time" && table.has("date");
  let last: { time: Instant; date: string } | undefined;

  /** Refuses numbers that are hardly seconds, as a run on them would be wrong by a factor of thousands. */
  function checkSeconds(row: Row, digits: string): void {
    const value = Number(digits);
    const refuse = (problem: string): never => {
      throw new AmbiguousTimesError(path, row.line, `the time ${digits} ${problem}`);
    };
    if (value >= MAX_PLAUSIBLE_SECONDS) {
      const unit = value < 1e14 ? "ms" : value < 1e17 ? "us" : "ns";
      refuse(`is too large to be seconds. Set timeUnit, probably to ${unit}.`);
    }
    const isDated = /date/i.test(table.heading(key));
    if (isDated && /^(?:19|20)\d\d[01]\d[0-3]\d$/.test(digits)) {
      refuse("looks like a date without dashes. Write it as 2024-01-31, or set timeUnit: s.");
    }
    if (value < SERIAL_DATES.from || value > SERIAL_DATES.to) return;
    if (isDated || table.sample.some((other) => /[.,]\d{5}/.test(table.text(other, key)))) {
      refuse("could be seconds, or a date as a spreadsheet counts days. Set timeUnit: s or timeUnit: d.");
    }
    note(`${path}:${row.line}: read the time ${digits} as seconds. If it is a spreadsheet's date, set timeUnit: d.`);
  }

  const read = (row: Row): Instant => {
    const digits = table.digits(row, key);
    if (digits === undefined) throw table.error(row, EMPTY);
    if (!last && statedNs === undefined) checkSeconds(row, digits);
    const time = instantOf(digits, unitNs);
    if (!Number.isSafeInteger(time.seconds)) {
      throw table.error(row, `the time ${show(table.text(row, key))} is too large. Mend it, or set timeUnit.`);
    }
    const date = hasDates ? table.text(row, "date") : "";
    if (last && date !== last.date && time.seconds < last.time.seconds && last.time.seconds <= SECONDS_PER_DAY) {
      throw table.error(row, "the time starts again on a new date. Write it as a time of day, such as 13:05:48.");
    }
    if (hasDates || !last) last = { time, date };
    return time;
  };
  return { kind: { type: "numbers", unitNs }, read };
}
