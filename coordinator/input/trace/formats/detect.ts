import { InputError } from "../../../../shared/base/errors.js";
import type { TraceFormat } from "../../../../shared/scenario/trace.js";
import { findLayout, headingKey } from "../../text/layout.js";
import { isComment } from "../../text/rows.js";
import { type ByteStream, decodeText, type TextStream } from "../../text/text-stream.js";
import { wantedColumns } from "../model/headings.js";
import type { TraceFile, TraceRows } from "../model/source.js";
import { isAccessEntry, readAccessLog } from "./access-log.js";
import { readDelimited } from "./delimited.js";
import { isJsonEntry, readJsonLines } from "./json-lines.js";
import { readNameList } from "./name-list.js";
import { isOracleGeneral, readOracleGeneral } from "./oracle-general.js";
import { isSquidEntry, readSquidLog } from "./squid-log.js";
import { isW3cLog, readW3cLog } from "./w3c-log.js";

type TextFormat = Exclude<TraceFormat, "oracle-general">;

const READERS: Record<TextFormat, (file: TraceFile, stream: TextStream, lines: string[]) => TraceRows> = {
  csv: readDelimited,
  tsv: readDelimited,
  names: readNameList,
  "access-log": readAccessLog,
  "squid-log": readSquidLog,
  "w3c-log": readW3cLog,
  "json-lines": readJsonLines,
};

const LINES_SNIFFED = 20;

/** What would otherwise pass for a list of names. */
const FOREIGN: [start: RegExp, kind: string][] = [
  [/^(?:\{\s*(?:"|$)|\[\s*(?:["{[]|$))/, "JSON"],
  [/^<[?!a-z]/i, "XML or a web page"],
  [/^version https:\/\/git-lfs/, "a Git LFS pointer"],
];

/** A file's rows, in the format that it is given or shows. */
export async function readRows(file: TraceFile, bytes: ByteStream): Promise<TraceRows> {
  const { path, options, note } = file;
  if (options.format === "oracle-general" || (!options.format && isOracleGeneral(path, bytes.start)))
    return readOracleGeneral(file, bytes);
  // A server logs whatever it is sent.
  const isLog = detectLog(file, bytes.start.toString("latin1")) !== undefined;
  const stream = await decodeText(path, bytes, { note, takesControlCharacters: isLog });
  const format = options.format ?? detectLog(file, stream.head) ?? detectPlain(file, stream.head);
  return READERS[format](file, stream, firstLines(stream.head));
}

function firstLines(head: string): string[] {
  return head
    .split(/\r\n?|\n/)
    .map((line) => line.trim())
    .filter((line) => line !== "" && !isComment(line))
    .slice(0, LINES_SNIFFED);
}

function detectLog({ options }: TraceFile, head: string): TextFormat | undefined {
  const lines = firstLines(head);
  const areMost = (isEntry: (line: string) => boolean): boolean =>
    lines.filter(isEntry).length * 2 >= Math.max(1, lines.length);
  if (areMost(isAccessEntry)) return "access-log";
  if (areMost(isJsonEntry)) return "json-lines";
  // These two can be read as tables too, by whoever numbers their columns.
  if (typeof options.columns?.object === "number") return undefined;
  if (areMost(isSquidEntry)) return "squid-log";
  return isW3cLog(head) ? "w3c-log" : undefined;
}

function detectPlain({ path, options }: TraceFile, head: string): TextFormat {
  const kind = FOREIGN.find(([start]) => start.test(firstLines(head)[0] ?? ""))?.[1];
  if (kind) {
    const remedy = "Give a table, a log, JSON lines or a list of names; if it is one of those, set format.";
    throw new InputError(`${path}: this looks like ${kind}, not a trace. ${remedy}`);
  }
  if (options.header || Object.values(options.columns ?? {}).some((choice) => choice && choice !== "none"))
    return "csv";
  const headings = Object.values(wantedColumns()).map(({ names }) => names.map(headingKey));
  const layout = findLayout(path, head, { headings, header: options.header });
  return layout.isHeader || layout.cells.length > 1 ? "csv" : "names";
}
