import { SIZE_UNITS, TIME_UNITS } from "../../../shared/base/units.js";
import type { TraceOptions } from "../../../shared/scenario/trace.js";
import { headingKey } from "../text/layout.js";
import type { Column } from "../text/table.js";
import type { TraceColumn } from "./source.js";

/** `date` is the day, in a table that keeps the time of day in another column. */
export type TableColumn = TraceColumn | "date";

const words = (text: string): string[] => text.split(" ");

/** How headings spell each unit of `TIME_UNITS`. */
const TIME_UNIT_WORDS: Record<string, string[]> = {
  ns: words("ns nsec nanos nanoseconds"),
  us: words("us μs usec micros microseconds"),
  ms: words("ms msec millis milliseconds"),
  s: words("s sec secs seconds"),
  min: words("min minutes"),
  h: words("h hours"),
  d: words("d days"),
};
const TIME_NAMES = words("time timestamp ts t datetime arrival arrival_time epoch unix_time");
const SIZE_NAMES = words("size object_size obj_size file_size content_length");
const SIZE_UNIT_WORDS = words("bytes B kB MB GB KiB MiB GiB");

const withUnits = (names: string[], units: string[]): string[] =>
  names.flatMap((name) => [name, ...units.map((unit) => `${name}_${unit}`)]);

// Left out on purpose: `id` may number the requests, `request_time` is a latency in nginx, and `length` anything.
const NAMES: Record<TraceColumn, string[]> = {
  time: withUnits(TIME_NAMES, [...Object.values(TIME_UNIT_WORDS).flat(), "utc"]),
  router: words("router router_id router_name node node_id"),
  object: [
    ...words("object object_id object_name obj obj_id name content content_id content_name"),
    ...words("key url uri request_uri path file file_name item item_id video_id lbn lba"),
  ],
  size: [...withUnits(SIZE_NAMES, SIZE_UNIT_WORDS), "bytes"],
  client: words("client client_id client_ip ip remote_addr user user_id consumer"),
};

/** The columns to look for in a table, given the user's mapping. */
export function wantedColumns(mapping: TraceOptions["columns"] = {}): Partial<Record<TableColumn, Column>> {
  const columns: Partial<Record<TableColumn, Column>> = {};
  for (const [key, names] of Object.entries(NAMES) as [TraceColumn, string[]][]) {
    const choice = mapping[key];
    const remedy =
      key === "object"
        ? "set columns: { object: HEADING or NUMBER }, or format: names if each whole line is a name"
        : `set columns: { ${key}: HEADING or NUMBER or none }`;
    // An ignored column's headings still help to find the header.
    if (choice === "none") columns[key] = { names, ignored: true };
    else if (typeof choice === "string") columns[key] = { names: [choice], required: true, remedy };
    else columns[key] = { names, required: key === "object", remedy, ...(choice && { number: choice }) };
  }
  if (mapping.time !== "none") columns.date = { names: ["date"] };
  return columns;
}

/** The word in a heading that could be its unit: `ms` in `time (ms)`, `time_ms`, `timeMs` and `timems`. */
function unitWord(heading: string, names: string[], units: string[]): string | undefined {
  const last = headingKey(/(?:[^\p{L}]|(?<=\p{Ll})(?=\p{Lu}))(\p{L}+)[^\p{L}]*$/u.exec(heading)?.[1] ?? "");
  const key = headingKey(heading);
  if (names.some((name) => headingKey(name) === key)) return undefined;
  const ends = (unit: string): boolean => [unit, ...names.map((name) => name + unit)].map(headingKey).includes(key);
  return units.find((unit) => headingKey(unit) === last) ?? units.find(ends);
}

/** The unit that a time column's heading states. */
export function timeUnitNs(heading: string): number | undefined {
  const word = unitWord(heading, TIME_NAMES, Object.values(TIME_UNIT_WORDS).flat());
  const unit = Object.keys(TIME_UNIT_WORDS).find((name) => TIME_UNIT_WORDS[name]!.includes(word ?? ""));
  return unit ? TIME_UNITS[unit] : undefined;
}

/** The unit that a size column's heading states, and else bytes. */
export function sizeUnitBytes(heading: string): number {
  return SIZE_UNITS[unitWord(heading, SIZE_NAMES, SIZE_UNIT_WORDS) ?? "B"] ?? 1;
}
