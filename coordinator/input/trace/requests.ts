import { InputError, KeyError } from "../../../shared/base/errors.js";
import { formatCount } from "../../../shared/base/units.js";
import { MAX_SIZE_BYTES, show } from "../../../shared/scenario/fields.js";
import type { SizeMeaning } from "../../../shared/scenario/trace.js";
import { placeColumns } from "../text/columns.js";
import { headingKey } from "../text/layout.js";
import { type Row, Table } from "../text/table.js";
import { createFilter } from "./filter.js";
import { sizeUnitBytes, type TableColumn, wantedColumns } from "./model/headings.js";
import {
  AmbiguousTimesError,
  NO_SIZE,
  type TraceFile,
  type TraceRequest,
  type TraceRows,
  type TraceSource,
} from "./model/source.js";
import { type Responses, readResponses } from "./responses.js";
import { glanceAtTimes, readTimeColumn } from "./time-column.js";

const COLUMNS = ["time", "router", "object", "size", "client", "method", "status"] as const;
const MOST_HEADINGS_LISTED = 8;
const MOST_REPEATS = 1e6;
const SPREADSHEET_ERROR = /^#(?:N\/A|(?:REF|VALUE|NUM|NULL|DIV\/0)!|NAME\?|#{4,})$/;

/** Makes requests of the rows of any format. */
export function readRequests(given: TraceFile, rows: TraceRows): TraceSource {
  const { path, omissions } = given;
  const options = { ...given.options, timeUnit: given.options.timeUnit ?? rows.timeUnit };
  const file = { ...given, options };
  const { table, isChosen } = tableOf(file, rows);
  const responses = readResponses(table, isChosen);
  const columns = describeColumns(file, table, isChosen, responses);
  const times = file.wantsTimes && columns.time ? readTimeColumn(file, table) : undefined;
  const startGlance = (): ReturnType<typeof glanceAtTimes> =>
    columns.time ? glanceAtTimes(file, table) : () => undefined;
  const readTime = times?.read ?? startGlance();
  const passes = options.where && createFilter(path, table, options);
  const unitBytes = sizeUnitBytes(table.heading("size"));
  const skipsOddLines = rows.isLog || options.maxOddLines !== undefined;
  const [hasHosts, hasQueries, hasRanges, hasRepeats, hasIds] = (
    ["host", "query", "rangeEnd", "repeats", "id"] as const
  ).map((column) => table.has(column));
  /** A log writes a dash for what it does not know. */
  const cell = (row: Row, column: TableColumn): string => {
    const text = table.text(row, column);
    return text === "-" && rows.isLog ? "" : text;
  };

  function readRequest(row: Row): TraceRequest | undefined {
    let object = cell(row, "object");
    if (object === "" && rows.isLog && responses.hasMethods) return void omissions.addEmpty(path, row.line);
    if (passes && !passes(row)) return void omissions.filtered++;
    // A download asks for its later chunks by itself.
    if (hasIds && table.number(row, "chunk") !== 0) return undefined;
    const time = readTime(row);
    const router = cell(row, "router");
    if (object === "") throw table.error(row, "this row names no object. Fill it in, or remove the row.");
    if (object[0] === "#" && SPREADSHEET_ERROR.test(object)) {
      throw table.error(row, `the object ${show(object)} is a spreadsheet's error. Mend it, or remove the row.`);
    }
    if (router === "" && columns.router) {
      throw table.error(row, "this row names no router. Fill it in, or set columns: { router: none }.");
    }
    if (hasHosts) object = cell(row, "host") + object;
    if (hasQueries && cell(row, "query") !== "") object += `?${cell(row, "query").replace(/^\?/, "")}`;
    let sizeBytes = readSize(table, row, unitBytes);
    let part = "";
    const reason = responses.whyUncacheable(row);
    const range = hasRanges && reason === undefined ? readRange(table, row, sizeBytes) : undefined;
    if (reason !== undefined) {
      omissions.addUncacheable(reason);
      if (options.uncacheable === "skip") return undefined;
      // An answer without a body is as small as Data can be.
      if (columns.size && sizeBytes === NO_SIZE) sizeBytes = 1;
    } else if (range) {
      omissions.parts.known++;
      part = `\n${range.start}-${range.end}`;
      sizeBytes = range.end - range.start + 1;
    } else if (responses.isPartial(row)) {
      omissions.parts.unknown++;
      part = `\n${sizeBytes}`;
    }
    const isCacheable = reason === undefined;
    const id = hasIds ? readId(table, row) : undefined;
    return {
      path,
      line: row.line,
      object,
      part,
      router,
      client: cell(row, "client"),
      time,
      sizeBytes,
      isCacheable,
      id,
    };
  }

  function* requests(batch: Iterable<Row>): Generator<TraceRequest> {
    for (const row of batch) {
      let request: TraceRequest | undefined;
      let repeats = 1;
      try {
        if (hasRepeats) repeats = readRepeats(table, row);
        request = readRequest(row);
        omissions.sound++;
      } catch (error) {
        if (!skipsOddLines || !(error instanceof InputError) || error instanceof AmbiguousTimesError) throw error;
        omissions.addOdd(error.message);
      }
      for (; request && repeats > 0; repeats--) yield request;
    }
  }
  async function* batches(): TraceSource["batches"] {
    for await (const batch of rows.batches) yield requests(batch);
  }
  const firstTime = rows.sample[0] && startGlance()(rows.sample[0]);
  const sizeOf = options.sizeOf ?? sizeMeaningOf(rows.format, columns.size ?? "", responses);
  return { format: rows.format, columns, sizeOf, times: times?.kind, firstTime, batches: batches(), omissions };
}

/** The headings under which nginx, Cloudflare and W3C logs give a size with its headers, and those of an object's own. */
const RESPONSE_SIZES = ["bytes_sent", "EdgeResponseBytes", "sc-bytes"].map(headingKey);
const OBJECT_SIZES = /^(?:obj|file)/;

function sizeMeaningOf(format: TraceRows["format"], heading: string, { isHttp }: Responses): SizeMeaning {
  const key = headingKey(heading);
  if (format === "squid-log" || RESPONSE_SIZES.includes(key)) return "response";
  return format === "access-log" || format === "w3c-log" || (isHttp && !OBJECT_SIZES.test(key)) ? "body" : "object";
}

/** The user's choice of a column comes first, then the format's, then its heading. */
function tableOf(
  { path, options }: TraceFile,
  { format, layout, sample, columns: known }: TraceRows,
): { table: Table<TableColumn>; isChosen(column: TableColumn): boolean } {
  const mapped = Object.entries(options.columns ?? {}).filter(([, choice]) => choice !== undefined);
  const [chosen] = mapped.find(([, choice]) => choice !== "none") ?? [];
  if (chosen && (format === "names" || format === "access-log")) {
    const kind = format === "names" ? "a list of names" : "an access log";
    const remedy = "A column can only be set to none here. If the file is a table, set format: csv.";
    throw new KeyError(["columns", chosen], `${path} is ${kind}, which has no columns to choose. ${remedy}`);
  }
  const mapping = { ...known, ...Object.fromEntries(mapped) };
  // A host and a query complete the format's own object, and no other.
  if (options.columns?.object !== undefined) mapping.host = mapping.query = undefined;
  const columns = wantedColumns(mapping);
  const reading = {
    columns,
    decimalMark: options.decimal && (options.decimal === "comma" ? ("," as const) : ("." as const)),
    decimalRemedy: "set decimal: point or decimal: comma",
  };
  const table = new Table(path, layout, sample, placeColumns(path, layout, columns), reading);
  return { table, isChosen: (column) => mapping[column] !== undefined };
}

function readSize(table: Table<TableColumn>, row: Row, unitBytes: number): number {
  const text = table.text(row, "size");
  if (text === "" || text === "-") return NO_SIZE;
  const size = table.number(row, "size")! * unitBytes;
  // A fraction of a byte betrays another unit, or thousands set off by a point.
  if (size < 0 || size > MAX_SIZE_BYTES || (unitBytes === 1 && !Number.isInteger(size))) {
    const remedy = "Mend it, or set columns: { size: none }.";
    throw table.error(row, `expected a size in whole bytes, up to 1000 TB, found ${show(text)}. ${remedy}`);
  }
  return Math.round(size) || NO_SIZE;
}

/** The first and the last byte that a request asks for, unless those are the object's own. */
function readRange(table: Table<TableColumn>, row: Row, sizeBytes: number): { start: number; end: number } | undefined {
  const lastByte = (sizeBytes === NO_SIZE ? MAX_SIZE_BYTES : sizeBytes) - 1;
  const [start, stated] = [table.number(row, "rangeStart") ?? -1, table.number(row, "rangeEnd") ?? -1];
  const end = stated < 0 && sizeBytes !== NO_SIZE ? lastByte : Math.min(stated, lastByte);
  const isPart = Number.isInteger(start) && Number.isInteger(end) && start >= 0 && end >= start;
  return isPart && (start > 0 || end < lastByte) ? { start, end } : undefined;
}

function readId(table: Table<TableColumn>, row: Row): number {
  const text = table.text(row, "id");
  if (/^[1-9]\d*$/.test(text) && Number.isSafeInteger(Number(text))) return Number(text);
  const remedy = "A spreadsheet rounds long ids, so use the file as the run wrote it.";
  throw table.error(row, `expected an objectId in digits, found ${show(text)}. ${remedy}`);
}

function readRepeats(table: Table<TableColumn>, row: Row): number {
  const repeats = table.number(row, "repeats") ?? 1;
  if (Number.isInteger(repeats) && repeats >= 0 && repeats <= MOST_REPEATS) return repeats;
  throw table.error(row, `expected a count of requests, up to ${formatCount(MOST_REPEATS)}, found ${repeats}.`);
}

/** Says which columns were taken under another name, and which were passed over although something is lacking. */
function describeColumns(
  { path, options, note }: TraceFile,
  table: Table<TableColumn>,
  isChosen: (column: TableColumn) => boolean,
  { hasMethods, hasStatuses }: Responses,
): TraceSource["columns"] {
  const columns: TraceSource["columns"] = {};
  const taken: string[] = [];
  for (const name of COLUMNS) {
    const key = name === "time" && !table.has(name) ? "date" : name;
    if (!table.has(key) || (name === "method" && !hasMethods) || (name === "status" && !hasStatuses)) continue;
    columns[name] = table.heading(key) || `column ${options.columns?.[name]}`;
    if (!isChosen(name) && headingKey(columns[name]) !== name) taken.push(`${show(columns[name])} as the ${name}`);
  }
  const lacksOne = (["time", "router", "size"] as const).some((name) => !columns[name] && !options.columns?.[name]);
  const isLaidOut = isChosen("object") && options.columns?.object === undefined;
  const others = lacksOne && !isLaidOut ? table.otherHeadings() : [];
  const listed = others.slice(0, MOST_HEADINGS_LISTED).map(show).join(", ");
  const deeds = [
    ...(taken.length > 0 ? [`took ${taken.join(", ")}`] : []),
    ...(others.length > 0 ? [`did not use ${listed}${others.length > MOST_HEADINGS_LISTED ? " and more" : ""}`] : []),
  ];
  if (deeds.length > 0) note(`${path}: ${deeds.join("; ")}. Set columns to change that.`);
  return columns;
}
