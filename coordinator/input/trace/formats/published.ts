import { headingKey } from "../../text/layout.js";
import type { Layout } from "../../text/rows.js";
import type { TraceRows } from "../model/source.js";

/** The layout of a well-known table, whose columns then need no mapping. */
export interface PublishedLayout extends Pick<TraceRows, "columns" | "timeUnit"> {
  name: string;
  /** Headings that its header must have; or, if it has none, what its rows look like and the headings to give them. */
  marks: string[] | { row: RegExp; headings: string[] };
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
    name: "MovieLens",
    marks: { row: /^\d+::\d+::[\d.]+::\d+$/, headings: words("user movie_id rating timestamp") },
    timeUnit: "s",
  },
  {
    name: "webcachesim",
    marks: { row: /^\d+(?:\.\d+)?[ \t]+\S+[ \t]+\d+(?:[ \t]+\d+)*$/, headings: words("time object size") },
  },
];

/** `lines` are the first rows, as text. */
export function findPublished(layout: Layout, lines: string[]): PublishedLayout | undefined {
  const keys = new Set(layout.cells.map(headingKey));
  return LAYOUTS.find(({ marks }) =>
    Array.isArray(marks)
      ? layout.isHeader && marks.every((heading) => keys.has(headingKey(heading)))
      : !layout.isHeader && lines.length > 0 && lines.every((line) => marks.row.test(line)),
  );
}
