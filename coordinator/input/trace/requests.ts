import { InputError } from "../../../shared/base/errors.js";
import { formatCount, TIME_UNITS } from "../../../shared/base/units.js";
import { show } from "../../../shared/scenario/fields.js";
import type { ColumnRole, SizeMeaning } from "../../../shared/scenario/trace.js";
import { ROLES } from "../../../shared/scenario/trace.js";
import { headingKey } from "../text/layout.js";
import type { Row, Table } from "../text/table.js";
import { Amounts } from "./amounts.js";
import { columnsOf, describeColumns } from "./columns.js";
import { createFilter } from "./filter.js";
import type { TableColumn } from "./model/headings.js";
import { timeUnitNs } from "./model/headings.js";
import type { Instant } from "./model/instant.js";
import { earlierBy } from "./model/instant.js";
import { CUT_QUERY } from "./model/omissions.js";
import {
  AmbiguousTimesError,
  NO_SIZE,
  type TraceFile,
  type TraceRequest,
  type TraceRows,
  type TraceSource,
} from "./model/source.js";
import { clientName, isCutAtQuery, joinedName, objectName } from "./names.js";
import { type Responses, readResponses } from "./responses.js";
import { glanceAtTimes, readTimeColumn } from "./time-column.js";

const MOST_REPEATS = 1e6;
const SPREADSHEET_ERROR = /^#(?:N\/A|(?:REF|VALUE|NUM|NULL|DIV\/0)!|NAME\?|#{4,})$/;

/** Makes requests of the rows of any format. */
export function readRequests(given: TraceFile, rows: TraceRows): TraceSource {
  const { path, omissions } = given;
  const { timeUnit = rows.timeUnit, dateOrder = rows.dateOrder } = given.options;
  const options = { ...given.options, timeUnit, dateOrder };
  const file = { ...given, options };
  const placed = columnsOf(file, rows);
  const { table, ofName } = placed;
  const responses = readResponses(table, placed.isChosen);
  const { columns, unusedColumns } = describeColumns(file, placed, responses, rows.absentColumns);
  const times = file.wantsTimes && columns.time ? readTimeColumn(file, table) : undefined;
  const startGlance = (): ReturnType<typeof glanceAtTimes> =>
    columns.time ? glanceAtTimes(file, table) : () => undefined;
  const readTime = times?.read ?? startGlance();
  const passes = options.where && createFilter(path, table, options);
  const sizeOf = options.sizeOf ?? sizeMeaningOf(rows, table, responses, options.columns?.size !== undefined);
  const amounts = new Amounts(table, sizeOf);
  const elapsedNs = timeUnitNs(table.heading("elapsed")) ?? TIME_UNITS[rows.elapsedUnit ?? "s"]!;
  const skipsOddLines = rows.isLog || options.maxOddLines !== undefined;
  const [hasHosts, hasQueries, hasForwarded, hasElapsed, hasVerdicts, hasCacheControl, hasRepeats, hasIds] = (
    ["host", "query", "forwarded", "elapsed", "verdict", "cacheControl", "repeats", "id"] as const
  ).map((column) => table.has(column));
  /** A log writes a dash for what it does not know. */
  const cell = (row: Row, column: TableColumn): string => {
    const text = table.text(row, column);
    return text === "-" && rows.isLog ? "" : text;
  };

  function nameIn(row: Row, target: string): string {
    if (hasIds) return target;
    const whole = ofName.length > 1 ? joinedName(ofName.map((column) => cell(row, column))) : target;
    return objectName(whole, hasHosts ? cell(row, "host") : "", hasQueries ? cell(row, "query") : "");
  }

  /** When the request came, where the row has the time at which its answer ended. */
  function startIn(row: Row, end: Instant): Instant {
    const text = cell(row, "elapsed");
    const elapsed = text === "" || text === "0" ? 0 : table.number(row, "elapsed")!;
    return elapsed > 0 ? earlierBy(end, Math.round(elapsed * elapsedNs)) : end;
  }

  const textsIn = (row: Row): Partial<Record<ColumnRole, string>> =>
    Object.fromEntries(
      ROLES.flatMap((role) => (cell(row, role) === "" || !columns[role] ? [] : [[role, cell(row, role)]])),
    );

  function readRequest(row: Row, repeats: number): TraceRequest | undefined {
    placed.complete(row);
    const object = cell(row, "object");
    if (rows.isLog && responses.hasMethods && (object === "" || responses.isBetweenCaches(row)))
      return void omissions.addEmpty(path, row.line);
    if (passes && !passes(row)) return void omissions.filtered++;
    // A download asks for its later chunks by itself.
    if (hasIds && table.number(row, "chunk") !== 0) return undefined;
    const time = hasElapsed && times ? startIn(row, readTime(row)!) : readTime(row);
    const router = cell(row, "router");
    if (object === "") throw table.error(row, "this row names no object. Fill it in, or remove the row.");
    if (object[0] === "#" && SPREADSHEET_ERROR.test(object)) {
      throw table.error(row, `the object ${show(object)} is a spreadsheet's error. Mend it, or remove the row.`);
    }
    if (router === "" && columns.router) {
      throw table.error(row, "this row names no router. Fill it in, or set columns: { router: none }.");
    }
    let sizeBytes = amounts.sizeIn(row);
    let part = "";
    const reason = responses.whyUncacheable(row) ?? (rows.isLog && isCutAtQuery(object) ? CUT_QUERY : undefined);
    if (reason !== undefined) {
      omissions.addUncacheable(reason, repeats);
      if (options.uncacheable === "skip") return undefined;
      // An answer without a body is as small as Data can be.
      if (sizeBytes === NO_SIZE && (columns.size || columns.length)) sizeBytes = 1;
    } else {
      const isPartial = responses.isPartial(row);
      // A server may answer a request for a range with the whole object.
      const range = amounts.hasRanges && (isPartial || !responses.isHttp) ? amounts.partIn(row, sizeBytes) : undefined;
      if (typeof range === "object") {
        omissions.parts.known += repeats;
        [part, sizeBytes] = [`\n${range.label}`, range.sizeBytes];
      } else if (isPartial && range === undefined) {
        omissions.parts.unknown += repeats;
        part = `\n${sizeBytes}`;
      }
    }
    const isCacheable = reason === undefined;
    const forwarded = hasForwarded ? cell(row, "forwarded") : "";
    const id = hasIds ? readId(table, row) : undefined;
    return {
      path,
      line: row.line,
      object: nameIn(row, object),
      part,
      router,
      client: clientName(forwarded === "" || forwarded.startsWith("unknown") ? cell(row, "client") : forwarded),
      verdict: hasVerdicts ? cell(row, "verdict") : "",
      cacheControl: hasCacheControl ? cell(row, "cacheControl") : "",
      row,
      textsIn,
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
        request = readRequest(row, repeats);
        omissions.sound++;
      } catch (error) {
        if (!skipsOddLines || !(error instanceof InputError) || error instanceof AmbiguousTimesError) throw error;
        omissions.addOdd(error.message);
      }
      for (; request && repeats > 0; repeats--) {
        given.doubts.add(request);
        yield request;
      }
    }
  }
  async function* batches(): TraceSource["batches"] {
    for await (const batch of rows.batches) yield requests(batch);
  }
  const firstTime = rows.sample[0] && startGlance()(rows.sample[0]);
  const { format, layoutName } = rows;
  return {
    format,
    layoutName,
    columns,
    unusedColumns,
    sizeOf,
    times: times?.kind,
    firstTime,
    batches: batches(),
    omissions,
  };
}

/** The headings under which nginx, Cloudflare and W3C logs give a size with its headers, and those of an object's own. */
const RESPONSE_SIZES = ["bytes_sent", "EdgeResponseBytes", "sc-bytes"].map(headingKey);
const OBJECT_SIZES = /^(?:obj|file)/;

function sizeMeaningOf(
  { format, sizeOf }: TraceRows,
  table: Table<TableColumn>,
  { isHttp }: Responses,
  isOwnChoice: boolean,
): SizeMeaning {
  // Squid counts the headers even where it writes Apache's format.
  const isOfSquid = table.sample.some((row) =>
    /(?:^| )TCP_[A-Z_]+(?::\w+)?$/.test(table.text(row, "verdict").slice(-80)),
  );
  if (isOfSquid && !isOwnChoice) return "response";
  if (sizeOf && !isOwnChoice) return sizeOf;
  if (table.has("objectSize")) return table.has("size") || table.has("length") ? "body" : "object";
  const key = headingKey(table.heading("size"));
  if (format === "squid-log" || RESPONSE_SIZES.includes(key)) return "response";
  return format === "access-log" || format === "w3c-log" || (isHttp && !OBJECT_SIZES.test(key)) ? "body" : "object";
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
