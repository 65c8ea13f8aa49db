import { z } from "zod";
import { filePath, isMapping, label, oneOf, scalar, section } from "./fields.js";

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

const MAX_REORDERED_REQUESTS = 1e7;

const column = scalar<string | number>("a column's heading, its number from 1, or none", (value) => {
  if (typeof value === "string") return value.trim() || undefined;
  return Number.isSafeInteger(value) && (value as number) >= 1 ? (value as number) : undefined;
}).optional();

const timeOrigin = scalar("first, a date such as 2024-03-01T00:00:00Z, or a number in the trace's unit", (value) =>
  (typeof value === "string" && value.trim() !== "") || Number.isFinite(value) ? String(value).trim() : undefined,
);

const cell = scalar<string, string | number | boolean>("a value", (value) =>
  ["string", "number", "boolean"].includes(typeof value) ? String(value).trim() : undefined,
);
const cells = oneOf((value) => (Array.isArray(value) ? z.array(cell).min(1) : cell.transform((one) => [one])));
const bounds = section({ not: cells.optional(), min: cell.optional(), max: cell.optional() });
const condition = oneOf((value) => (isMapping(value) ? bounds : cells));

/** The values that a cell may have; or those that it may not, and its bounds. */
export type Condition = z.output<typeof condition>;

const shareOfLines = scalar("a share of the lines, such as 5%", (value) => {
  const amount = value === 0 ? 0 : Number(/^(\d+(?:\.\d+)?)\s*%$/.exec(String(value).trim())?.[1]);
  return amount <= 100 ? amount / 100 : undefined;
});

/** The keys of `demand` that say how a trace is read. */
export const traceFields = {
  /** Each may be a pattern. */
  trace: oneOf((value) => (Array.isArray(value) ? z.array(filePath).min(1) : filePath)).optional(),
  /** By default it is told from the content. */
  format: z.enum(TRACE_FORMATS).optional(),
  /** `none` ignores the column that the file has. */
  columns: section({
    time: column,
    router: column,
    object: column,
    size: column,
    client: column,
    method: column,
    status: column,
  }).optional(),
  /** Whether a table starts with a header. By default that is told from the content. */
  header: z.boolean().optional(),
  decimal: z.enum(["point", "comma"]).optional(),
  /** The unit of numeric times: the one in the column's heading by default, else seconds. */
  timeUnit: z.enum(["ns", "us", "ms", "s", "min", "h", "d"]).optional(),
  /** How to read 01/02/2024. */
  dateOrder: z.enum(["day-first", "month-first"]).optional(),
  /** The trace's time at which the run starts. Traces that share it stay in step. */
  timeOrigin: timeOrigin.optional(),
  /** How many times as fast as it was recorded the trace is replayed. */
  speed: z.number().positive().optional(),
  /** Only the rows that meet all these are taken. */
  where: z.record(z.string(), condition).optional(),
  /** What becomes of the requests that no cache could serve. */
  uncacheable: z.enum(["origin", "skip"]).optional(),
  maxOddLines: shareOfLines.optional(),
  /** Routers for subnets and names, or the file of a table with them. */
  clients: oneOf((value) => (isMapping(value) ? z.record(z.string(), label) : filePath)).optional(),
  /** Accepted for the scenarios that have it. A trace in any order is sorted. */
  reorder: z.int().min(0).max(MAX_REORDERED_REQUESTS).optional(),
};

/** How a trace file is read, wherever it lies. */
export type TraceOptions = Omit<z.output<z.ZodObject<typeof traceFields>>, "trace">;

/** A `demand` that names a trace. `rate` is in requests per second for the whole trace. */
export type TraceSpec = TraceOptions & {
  trace: string | string[];
  rate?: number | undefined;
  requests?: number | undefined;
};
