import { InputError, KeyError } from "../../../../shared/base/errors.js";
import type { TraceFormat, TraceOptions } from "../../../../shared/scenario/trace.js";
import { findLayout, headingKey } from "../../text/layout.js";
import { isComment } from "../../text/rows.js";
import { type ByteStream, decodeText, type TextStream } from "../../text/text-stream.js";
import { wantedColumns } from "../model/headings.js";
import type { TraceFile, TraceRows } from "../model/source.js";
import { readDelimited } from "./delimited.js";
import { isJsonEntry, readJsonLines } from "./json-lines.js";
import { readNameList } from "./name-list.js";
import { isOracleGeneral, readOracleGeneral } from "./oracle-general.js";
import type { LogLayout } from "./server-log.js";
import { isEntryOf, KNOWN_LAYOUTS, layoutOfFormatLine, readServerLog, whereItParts } from "./server-log.js";
import { isW3cLog, readW3cLog } from "./w3c-log.js";
import { unwrapped, WRAPPERS } from "./wrappers.js";

type Reader = (file: TraceFile, stream: TextStream, lines: string[]) => TraceRows;

const READERS: Partial<Record<TraceFormat, Reader>> = {
  csv: readDelimited,
  tsv: readDelimited,
  names: readNameList,
  "w3c-log": readW3cLog,
  "json-lines": readJsonLines,
};

const LINES_SNIFFED = 20;
/** A container's log begins with what its program says as it starts. */
const LOG_LINES_SNIFFED = 200;
const MOST_WRAPPERS = 3;
const HTTP_REQUEST = /\b(?:GET|POST|HEAD)\s+"?(?:\/|https?:\/\/)/;

/** What would otherwise pass for a list of names. */
const FOREIGN: [start: RegExp, kind: string][] = [
  [/^(?:\{\s*(?:"|$)|\[\s*(?:["{[]|$))/, "JSON"],
  [/^<[?!a-z]/i, "XML or a web page"],
  [/^version https:\/\/git-lfs/, "a Git LFS pointer"],
];

/** A file's rows, in the format that it is given or shows. */
export async function readRows(file: TraceFile, bytes: ByteStream): Promise<TraceRows> {
  const { path, options, note } = file;
  if (options.logFormat !== undefined && options.format && !["access-log", "squid-log"].includes(options.format))
    throw new KeyError(["logFormat"], `cannot go with format: ${options.format}. Remove one.`);
  if (options.format === "oracle-general" || (!options.format && isOracleGeneral(path, bytes.start)))
    return readOracleGeneral(file, bytes);
  // A server logs whatever it is sent.
  const start = { head: bytes.start.toString("latin1"), pieces: (async function* () {})() };
  const isLog = options.logFormat !== undefined || findLog({ ...options, format: undefined }, start) !== undefined;
  const whole = await decodeText(path, bytes, { note, takesControlCharacters: isLog });
  const log = findLog(options, whole);
  if (log?.wrappers.length) note(`${path}: took ${log.wrappers.join(" and ")} off each line.`);
  const stream = log?.stream ?? whole;
  const read = log?.read ?? givenReader(file, whole.head) ?? READERS[detectPlain(file, whole.head)]!;
  return read(file, stream, firstLines(stream.head, log ? LOG_LINES_SNIFFED : LINES_SNIFFED));
}

function firstLines(head: string, count = LINES_SNIFFED): string[] {
  return head
    .split(/\r\n?|\n/)
    .map((line) => line.trim())
    .filter((line) => line !== "" && !isComment(line))
    .slice(0, count);
}

function areMost(head: string, fits: (line: string) => boolean): boolean {
  const verdicts = firstLines(head, LOG_LINES_SNIFFED).map(fits);
  return [verdicts.slice(0, LINES_SNIFFED), verdicts].some(
    (each) => 2 * each.filter(Boolean).length >= Math.max(1, each.length),
  );
}

const readerOf =
  (layout: LogLayout): Reader =>
  (file, stream, lines) =>
    readServerLog(file, stream, layout, lines);

/** The log that the text is, under as many wrappers as can come off and leave one. */
function findLog(
  options: TraceOptions,
  stream: TextStream,
  wrappers: string[] = [],
): { read: Reader; stream: TextStream; wrappers: string[] } | undefined {
  const read = logReader(options, stream.head);
  // A format line may itself begin as a wrapper does.
  const isBare = wrappers.length === MOST_WRAPPERS || (read && options.logFormat !== undefined);
  for (const wrapper of isBare ? [] : WRAPPERS) {
    if (!areMost(stream.head, (line) => wrapper.open(line) !== undefined)) continue;
    const inner = findLog(options, unwrapped(stream, wrapper), [...wrappers, wrapper.name]);
    if (inner) return inner;
  }
  return read && { read, stream, wrappers };
}

function logReader({ format, logFormat, columns }: TraceOptions, head: string): Reader | undefined {
  const fits = (layout: LogLayout): boolean => areMost(head, (line) => isEntryOf(layout, line));
  if (logFormat !== undefined) return [layoutOfFormatLine(logFormat)].filter(fits).map(readerOf)[0];
  // Squid's log and W3C's can be read as tables too, by whoever numbers their columns.
  const mayBe = (kind: TraceFormat): boolean =>
    format ? format === kind : kind === "access-log" || kind === "json-lines" || typeof columns?.object !== "number";
  const layout = KNOWN_LAYOUTS.find((each) => mayBe(each.format) && fits(each));
  if (layout) return readerOf(layout);
  if (mayBe("json-lines") && areMost(head, isJsonEntry)) return readJsonLines;
  return mayBe("w3c-log") && isW3cLog(head) ? readW3cLog : undefined;
}

/** The reader of the format that the user names, although few lines fit it. */
function givenReader({ path, options: { format, logFormat } }: TraceFile, head: string): Reader | undefined {
  if (logFormat === undefined)
    return (
      format && (READERS[format] ?? readerOf(KNOWN_LAYOUTS.find((each) => each.format === format && each.example)!))
    );
  const layout = layoutOfFormatLine(logFormat);
  const lines = firstLines(head, LOG_LINES_SNIFFED);
  if (lines.length === 0 || lines.some((line) => isEntryOf(layout, line))) return readerOf(layout);
  throw new KeyError(["logFormat"], `fits no line at the start of ${path}. ${whereItParts(logFormat, lines[0]!)}`);
}

function detectPlain({ path, options }: TraceFile, head: string): TraceFormat {
  const kind = FOREIGN.find(([start]) => start.test(firstLines(head)[0] ?? ""))?.[1];
  if (kind) {
    const remedy = "Give a table, a log, JSON lines or a list of names; if it is one of those, set format.";
    throw new InputError(`${path}: this looks like ${kind}, not a trace. ${remedy}`);
  }
  if (options.header || Object.values(options.columns ?? {}).some((choice) => choice && choice !== "none"))
    return "csv";
  const headings = Object.values(wantedColumns()).map((column) => column!.names.map(headingKey));
  const layout = findLayout(path, head, { headings, header: options.header });
  if (!layout.isHeader && layout.cells.length > 1 && areMost(head, (line) => HTTP_REQUEST.test(line))) {
    const remedy =
      "Paste the format line from the server's configuration as logFormat, or for inspect as --log-format.";
    throw new InputError(`${path}: this looks like a server's log, but in no layout that is known. ${remedy}`);
  }
  return layout.isHeader || layout.cells.length > 1 ? "csv" : "names";
}
