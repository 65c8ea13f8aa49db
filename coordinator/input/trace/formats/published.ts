import { headingKey } from "../../text/layout.js";
import type { Layout } from "../../text/rows.js";
import type { TraceFile, TraceRows } from "../model/source.js";
import { w3cColumns } from "./w3c-log.js";

/** The layout of a well-known table, whose columns then need no mapping. */
export interface PublishedLayout extends Pick<TraceRows, "columns" | "timeUnit"> {
  name: string;
  /** Headings that its header must have; or, if it has none, what its rows look like and the headings to give them. */
  marks: string[] | { row: RegExp; headings: string[] };
  /** Its columns, if they depend on which headings it has. */
  columnsIn?(headings: readonly string[]): TraceRows["columns"];
  /** Mends a row whose cells have slipped. */
  mend?(cells: string[]): string[];
}

const words = (text: string): string[] => text.split(" ");

const LAYOUTS: PublishedLayout[] = [
  {
    name: "Cachefed's record of requests",
    marks: words("timeNs router object chunk objectId objectBytes"),
    columns: { object: "object", size: "objectBytes", id: "objectId", chunk: "chunk" },
  },
  {
    name: "Meta's CDN traces",
    marks: words("timestamp cacheKey objectSize rangeStart rangeEnd"),
    columns: { object: "cacheKey", size: "objectSize", rangeStart: "rangeStart", rangeEnd: "rangeEnd" },
    timeUnit: "ms",
  },
  {
    name: "Meta's key-value traces",
    marks: words("key op size op_count key_size"),
    columns: { method: "op", repeats: "op_count" },
  },
  {
    name: "Wikimedia's traces of 2016",
    marks: words("hashed_host_and_path uri_query response_size"),
    columns: { object: "hashed_host_and_path", query: "uri_query" },
  },
  {
    name: "Twitter's traces",
    marks: {
      row: /^\d+,.+,\d+,\d+,[^,]+,(?:gets?|set|add|replace|cas|append|prepend|delete|incr|decr),-?\d+$/,
      headings: words("timestamp key key_size value_size client_id operation ttl"),
    },
    columns: { size: "value_size", method: "operation" },
    timeUnit: "s",
    // A key may hold commas, and is not quoted.
    mend: (cells) => (cells.length > 7 ? [cells[0]!, cells.slice(1, -5).join(","), ...cells.slice(-5)] : cells),
  },
  {
    name: "IBM's object store traces",
    marks: {
      row: /^\d+ REST\.[A-Z]+\.OBJECT \S+(?: \S+){0,3}$/,
      headings: words("time operation object size range_start range_end"),
    },
    columns: { method: "operation", rangeStart: "range_start", rangeEnd: "range_end" },
    timeUnit: "ms",
  },
  {
    name: "Tencent's photo traces",
    marks: {
      row: /^\d{14} [\da-f]{8,64} \d+ [a-z] \d+ [01] \w+ \d+$/,
      headings: words("time photo_id image_format specification return_size cache_hit terminal latency"),
    },
    // Each format and size of a photo is a file of its own.
    columns: { object: ["photo_id", "image_format", "specification"], size: "return_size" },
  },
  { name: "W3C's extended log", marks: words("cs-uri-stem"), columnsIn: w3cColumns },
  {
    name: "Traefik's log",
    marks: words("ClientHost RequestHost RequestPath DownstreamStatus DownstreamContentSize StartUTC"),
    columns: {
      time: "StartUTC",
      client: "ClientHost",
      host: "RequestHost",
      path: "RequestPath",
      router: "none",
      status: "DownstreamStatus",
      size: "DownstreamContentSize",
    },
  },
  {
    name: "Caddy's log",
    marks: words("ts logger request.host request.uri request.method size status"),
    // Later versions have the better ones.
    columnsIn: (headings) => ({
      client: words("request.client_ip request.remote_ip request.remote_addr").find((each) => headings.includes(each)),
      time: "ts",
      host: "request.host",
      path: "request.uri",
      method: "request.method",
      status: "status",
    }),
  },
  {
    // Its path and host are those of the log file.
    name: "Logstash's parsed log",
    marks: words("clientip verb request response"),
    columns: { client: "clientip", method: "verb", path: "request", status: "response", host: "none" },
  },
  {
    name: "Fluentd's parsed log",
    marks: words("host user method path code size"),
    columnsIn: (headings) => ({
      client: headings.includes("remote") ? "remote" : "host",
      path: "path",
      status: "code",
      host: "none",
    }),
  },
  {
    name: "MovieLens",
    marks: { row: /^\d+::\d+::[\d.]+::\d+$/, headings: words("user movie_id rating timestamp") },
    timeUnit: "s",
  },
  {
    name: "webcachesim",
    marks: { row: /^\d+(?:\.\d+)?[ \t]+\S+[ \t]+\d+(?:[ \t]+\d+)*$/, headings: words("time object size") },
  },
];

/** A table in the known layout that it has, if it has one. `lines` are its first rows, as text. */
export function findPublished(
  { path, options, note }: TraceFile,
  layout: Layout,
  lines: string[],
): Published | undefined {
  // Whoever says where the object is has looked at the table, and gets just what they ask for.
  const found = options.columns?.object === undefined ? layoutLike(layout, lines) : undefined;
  if (!found) return undefined;
  const { name, marks, columnsIn, timeUnit, mend } = found;
  const cells = Array.isArray(marks) ? layout.cells : marks.headings;
  const order = Array.isArray(marks) ? "" : `: ${cells.join(", ")}`;
  note(
    `${path}: read in the layout of ${name}${order}. To read it another way, set columns.object and the other columns.`,
  );
  const columns = columnsIn?.(cells) ?? found.columns;
  return { layoutName: name, layout: { ...layout, cells, isHeader: true }, columns, timeUnit, mend };
}

type Published = Pick<TraceRows, "layoutName" | "layout" | "columns" | "timeUnit"> & Pick<PublishedLayout, "mend">;

function layoutLike(layout: Layout, lines: string[]): PublishedLayout | undefined {
  const keys = new Set(layout.cells.map(headingKey));
  return LAYOUTS.find(({ marks }) =>
    Array.isArray(marks)
      ? layout.isHeader && marks.every((heading) => keys.has(headingKey(heading)))
      : !layout.isHeader && lines.length > 0 && lines.every((line) => marks.row.test(line)),
  );
}
