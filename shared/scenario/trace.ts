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

const MAX_REORDERED_REQUESTS = 1e7;

const column = scalar<string | number>(
  "a column's heading, its number from 1, or none",
  (value) => {
    if (typeof value === "string") return value.trim() || undefined;
    return Number.isSafeInteger(value) && (value as number) >= 1 ? (value as number) : undefined;
  },
  () => [z.string(), z.int().min(1)],
).optional();
const columnOf = (what: string) =>
  column.describe(`The column of ${what}: a heading, a number from 1, or none to ignore it`);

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

/** The keys of `demand` that say how a trace is read. */
export const traceFields = {
  trace: byShape({ list: z.array(filePath).min(1), other: filePath })
    .optional()
    .describe("A file of requests to replay, a pattern such as logs/access.log*, or a list of them"),
  format: z.enum(TRACE_FORMATS).optional().describe("The trace's format; by default it is told from the content"),
  columns: section({
    time: columnOf("times"),
    router: columnOf("routers' names"),
    object: columnOf("objects' names"),
    size: columnOf("sizes"),
    client: columnOf("clients"),
    method: columnOf("methods, such as GET"),
    status: columnOf("statuses, such as 200"),
  })
    .optional()
    .describe("Which column holds what; by default the header says"),
  header: z
    .boolean()
    .optional()
    .describe("Whether a table starts with a header; by default that is told from the content"),
  decimal: z.enum(["point", "comma"]).optional().describe("The decimal mark; by default it is told from the content"),
  timeUnit: z
    .enum(["ns", "us", "ms", "s", "min", "h", "d"])
    .optional()
    .describe("The unit of numeric times; by default the one in the column's heading, else s"),
  dateOrder: z.enum(["day-first", "month-first"]).optional().describe("How to read a date such as 01/02/2024"),
  timeOrigin: timeOrigin.optional().describe("The trace's time at which the run starts: a date, a number, or first"),
  speed: z.number().positive().optional().describe("How many times as fast as it was recorded the trace is replayed"),
  where: z
    .record(z.string(), condition)
    .optional()
    .describe("By column, the conditions that a row must meet: some values, or { not, min, max }"),
  uncacheable: z
    .enum(["origin", "skip"])
    .optional()
    .describe("What becomes of the requests that no cache could serve; by default they go to the origin"),
  maxOddLines: shareOfLines.optional().describe("The share of lines that may be skipped as unreadable, such as 20%"),
  clients: byShape({ mapping: z.record(z.string(), label), other: filePath })
    .optional()
    .describe("Routers for subnets and clients' names, or the file of a table with them"),
  reorder: z
    .int()
    .min(0)
    .max(MAX_REORDERED_REQUESTS)
    .optional()
    .describe("Accepted, and not needed: a trace in any order is sorted"),
};

/** How a trace file is read, wherever it lies. */
export type TraceOptions = Omit<z.output<z.ZodObject<typeof traceFields>>, "trace">;

/** A `demand` that names a trace. `rate` is in requests per second for the whole trace. */
export type TraceSpec = TraceOptions & {
  trace: string | string[];
  rate?: number | undefined;
  requests?: number | undefined;
};
