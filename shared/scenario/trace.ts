import { z } from "zod";
import { byShape, filePath, label, oneOrList, percentText, scalar, section } from "./fields.js";

/** What `format` takes. `csv` and `tsv` are one reader, which tells the separator from the content. */
export const TRACE_FORMATS = [
  "csv",
  "tsv",
  "names",
  "access-log",
  "squid-log",
  "w3c-log",
  "json-lines",
  "oracle-general",
] as const;
export type TraceFormat = (typeof TRACE_FORMATS)[number];

/** What a trace's sizes measure: the whole object, or what was sent of it, without or with the headers. */
export const SIZE_MEANINGS = ["object", "body", "response"] as const;
export type SizeMeaning = (typeof SIZE_MEANINGS)[number];

/** The headers of two responses for one object differ by no more than this. A hit's have `Age`, for instance. */
export const HEADER_SLACK_BYTES = 1000;

const MAX_REORDERED_REQUESTS = 1e7;

const oneColumn = scalar<string | number>(
  "a column's heading, its number from 1, or none",
  (value) => {
    if (typeof value === "string") return value.trim() || undefined;
    return Number.isSafeInteger(value) && (value as number) >= 1 ? (value as number) : undefined;
  },
  () => [z.string(), z.int().min(1)],
);
const columnOf = (what: string) =>
  oneColumn.optional().describe(`The column of ${what}: a heading, a number from 1, or none to ignore it`);

const timeOrigin = scalar("first, a date such as 2024-03-01T00:00:00Z, or a number in the trace's unit", (value) =>
  (typeof value === "string" && value.trim() !== "") || Number.isFinite(value) ? String(value).trim() : undefined,
);

const cell = scalar<string, string | number | boolean>(
  "a value",
  (value) => (["string", "number", "boolean"].includes(typeof value) ? String(value).trim() : undefined),
  () => [z.string(), z.number(), z.boolean()],
);
const cells = oneOrList(cell);
const bounds = section({
  not: cells.optional().describe("The values that it may not have"),
  min: cell.optional().describe("The least number or date, included"),
  max: cell.optional().describe("The greatest number or date, included"),
});
const condition = byShape({ mapping: bounds, other: cells });

/** The values that a cell may have; or those that it may not, and its bounds. */
export type Condition = z.output<typeof condition>;

const shareOfLines = scalar(
  "a share of the lines, such as 5%",
  (value) => {
    const amount = value === 0 ? 0 : Number(/^(\d+(?:\.\d+)?)\s*%$/.exec(String(value).trim())?.[1]);
    return amount <= 100 ? amount / 100 : undefined;
  },
  () => [percentText(), z.literal(0)],
);

/** What a column can be to a request. */
const roleColumns = {
  time: columnOf("times"),
  elapsed: columnOf("how long before its time each request came, in the heading's unit or seconds"),
  router: columnOf("routers' names"),
  object: byShape({ list: z.array(oneColumn).min(1).max(20), other: oneColumn })
    .optional()
    .describe(
      "The column of objects' whole names, or a list of the columns that make them: headings, or numbers from 1",
    ),
  host: columnOf("hosts, which are part of objects' names"),
  path: columnOf("paths or URLs, which are part of objects' names"),
  query: columnOf("queries, which are part of objects' names"),
  request: columnOf("request lines, such as GET /a HTTP/1.1"),
  size: columnOf("sizes, which in a log are the bytes sent"),
  length: columnOf("the answers' Content-Length"),
  objectSize: columnOf("objects' full sizes"),
  range: columnOf("Range or Content-Range headers"),
  rangeStart: columnOf("ranges' first bytes"),
  rangeEnd: columnOf("ranges' last bytes"),
  client: columnOf("clients"),
  forwarded: columnOf("the clients behind a proxy, as in X-Forwarded-For"),
  method: columnOf("methods, such as GET"),
  status: columnOf("statuses, such as 200"),
  cacheControl: columnOf("the answers' Cache-Control"),
  ttl: columnOf("TTLs"),
  verdict: columnOf("the cache's own verdicts, such as HIT"),
};

export type ColumnRole = keyof typeof roleColumns;
export const ROLES = Object.keys(roleColumns) as ColumnRole[];

/** The keys of `demand` that say how a trace is read. */
export const traceFields = {
  trace: byShape({ list: z.array(filePath).min(1), other: filePath })
    .optional()
    .describe("A file of requests to replay, a pattern such as `logs/access.log*`, or a list of those"),
  format: z.enum(TRACE_FORMATS).optional().describe("The trace's format; by default detected"),
  logFormat: z
    .string()
    .min(1)
    .optional()
    .describe(
      "The server's own format line: nginx's `log_format`, Apache's `LogFormat`, Squid's `logformat` or varnishncsa's `-F`",
    ),
  columns: section(roleColumns)
    .optional()
    .describe(
      "The column for each role, such as `time` or `object`: a heading, a number from 1, or `none` to ignore it; by default detected",
    ),
  header: z.boolean().optional().describe("Whether a table starts with a header; by default detected"),
  decimal: z.enum(["point", "comma"]).optional().describe("The decimal mark, `point` or `comma`; by default detected"),
  timeUnit: z
    .enum(["ns", "us", "ms", "s", "min", "h", "d"])
    .optional()
    .describe("The unit of numeric times, from `ns` to `d`; by default the heading's, or `s`"),
  dateOrder: z
    .enum(["day-first", "month-first"])
    .optional()
    .describe("Whether a date such as `01/02/2024` is `day-first` or `month-first`; by default detected"),
  timeOrigin: timeOrigin
    .optional()
    .describe("The trace's time at which the run starts: a date, a number, or `first` for its earliest request"),
  speed: z
    .number()
    .positive()
    .optional()
    .describe(
      "The factor by which the replay is faster than the recording. Links and timeouts keep their pace; 1 by default",
    ),
  where: z
    .record(z.string(), condition)
    .optional()
    .describe("The conditions that a row must meet, by column: some values, or `{ not, min, max }`"),
  uncacheable: z
    .enum(["origin", "skip"])
    .optional()
    .describe(
      "Whether requests that no cache could serve go to the `origin`, or are left out (`skip`); `origin` by default",
    ),
  sizeOf: z
    .enum(SIZE_MEANINGS)
    .optional()
    .describe(
      "What a size measures: the whole `object`, the `body` that was sent, or the `response` with its headers; by default detected",
    ),
  maxOddLines: shareOfLines
    .optional()
    .describe(
      "The share of lines that may be skipped as unreadable; by default `5%` or 10 lines of a log, and none of a table",
    ),
  clients: byShape({ mapping: z.record(z.string(), label), other: filePath })
    .optional()
    .describe("The router for each subnet or client, as a mapping or as the path of a table"),
  reorder: z
    .int()
    .min(0)
    .max(MAX_REORDERED_REQUESTS)
    .optional()
    .describe("Has no effect, as every trace is sorted by time"),
};

/** How a trace file is read, wherever it lies. */
export type TraceOptions = Omit<z.output<z.ZodObject<typeof traceFields>>, "trace">;

/** A `demand` that names a trace. `rate` is in requests per second for the whole trace. */
export type TraceSpec = TraceOptions & {
  trace: string | string[];
  rate?: number | undefined;
  requests?: number | undefined;
};
