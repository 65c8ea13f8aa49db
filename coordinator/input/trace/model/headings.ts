import { SIZE_UNITS, TIME_UNITS } from "../../../../shared/base/units.js";
import type { ColumnRole } from "../../../../shared/scenario/trace.js";
import { headingKey } from "../../text/layout.js";
import type { Column } from "../../text/table.js";

/**
 * Besides the roles: `date` is the day, in a table that keeps the time of day in another column, and `object2` the second
 * of several columns that make a name. The others come only with a format: a row stands for `repeats` requests, and a
 * run's own record has each object's `id`, and a row for each `chunk`.
 */
export type TableColumn = ColumnRole | `object${number}` | "date" | "repeats" | "id" | "chunk";

type Choice = string | number;
/** For some columns a heading, a number from 1, or `none`. An object may have several. */
export type ColumnMapping = Partial<Record<TableColumn, Choice | Choice[] | undefined>>;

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
const SIZE_UNIT_WORDS = words("bytes byte B kB MB GB KiB MiB GiB");

const withUnits = (names: string[], units: string[]): string[] =>
  names.flatMap((name) => [name, ...units.map((unit) => `${name}_${unit}`)]);

// Left out on purpose: `request_time` is a latency in nginx, and `length` anything.
const NAMES: Partial<Record<TableColumn, string[]>> = {
  time: withUnits(TIME_NAMES, [...Object.values(TIME_UNIT_WORDS).flat(), "utc"]),
  router: words("router router_id router_name node node_id"),
  object: [
    ...words("object object_id object_name obj obj_id name content content_id content_name"),
    ...words("key url uri request_uri path file file_name item item_id video_id lbn lba"),
  ],
  size: [
    ...withUnits(
      SIZE_NAMES,
      SIZE_UNIT_WORDS.filter((unit) => unit !== "byte"),
    ),
    "bytes",
  ],
  client: words("client client_id client_ip ip remote_addr user user_id consumer"),
};

/** Taken only where none of those is there, the best first. `id` may just number the requests. */
const LAST_RESORTS: Partial<Record<TableColumn, string[]>> = {
  time: words("time_iso8601 time_local msec relative_unix op_time EdgeStartTimestamp StartUTC start_time"),
  object: [
    ...words("cache_key hashed_host_path_query hashed_path_query hashed_host_and_path request_url http_request_uri"),
    ...words("ClientRequestURI movie_id photo_id id"),
  ],
  size: [
    ...SIZE_NAMES.map((name) => `${name}_byte`),
    ...words("response_size body_bytes_sent bytes_sent http_response_written EdgeResponseBytes return_size"),
  ],
  client: words("request_remote_ip http_request_remoteaddr remote_ip"),
  method: words("method http_method request_method http_request_method ClientRequestMethod"),
  status: words("status status_code http_status response_status response_code http_response_status EdgeResponseStatus"),
};

export function isObjectHeading(heading: string): boolean {
  return NAMES.object!.some((name) => headingKey(name) === headingKey(heading));
}

/** The columns to look for in a table, given a mapping. */
export function wantedColumns(mapping: ColumnMapping = {}): Partial<Record<TableColumn, Column>> {
  const columns: Partial<Record<TableColumn, Column>> = {};
  for (const key of Object.keys({ ...NAMES, ...LAST_RESORTS, ...mapping }) as TableColumn[]) {
    const [names = [], lastResorts = [], choice] = [NAMES[key], LAST_RESORTS[key], [mapping[key]].flat()[0]];
    const remedy =
      key === "object"
        ? "set columns: { object: HEADING or NUMBER }, or format: names if each whole line is a name"
        : `set columns: { ${key}: HEADING or NUMBER or none }`;
    // An ignored column's headings still help to find the header.
    if (choice === "none") columns[key] = { names, ignored: true };
    else if (typeof choice === "string") columns[key] = { names: [choice], required: true, remedy };
    else columns[key] = { names, lastResorts, required: key === "object", remedy, ...(choice && { number: choice }) };
  }
  if (mapping.time === "none") delete columns.date;
  else columns.date ??= { names: ["date"] };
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
