import { show } from "../../../../shared/scenario/fields.js";
import { isComment } from "../../text/rows.js";
import type { TextStream } from "../../text/text-stream.js";
import type { TraceFile, TraceRows } from "../model/source.js";
import { type LineReader, rowsOfLines } from "./lines.js";

/** `time elapsed client result/status bytes method URL user hierarchy/peer type` */
const ENTRY = /^(\d+(?:\.\d+)?) +(-?\d+) +(\S+) +([A-Z_]+)\/(\d{1,3}) +(\d+|-) +(\S+) +(\S+) +(\S+)(?: +(\S+) +(\S+))?/;
const EXAMPLE = "1709287200.250 12 192.0.2.1 TCP_MISS/200 512 GET http://example.org/a - DIRECT/- text/html";
const HEADINGS = [
  "time",
  "elapsed",
  "client",
  "result",
  "status",
  "bytes",
  "method",
  "url",
  "user",
  "hierarchy",
  "type",
];

export function isSquidEntry(line: string): boolean {
  return ENTRY.test(line);
}

/** Squid's own access log. */
export function readSquidLog({ omissions, path }: TraceFile, stream: TextStream): TraceRows {
  const readEntry: LineReader = (text) => {
    if (isComment(text)) return undefined;
    const entry = ENTRY.exec(text);
    if (!entry) return `expected a log entry such as ${EXAMPLE}, found ${show(text)}.`;
    return entry.slice(1).map((cell) => cell ?? "");
  };
  return {
    format: "squid-log",
    ...rowsOfLines(stream, HEADINGS, () => readEntry, omissions.oddLinesOf(path)),
    columns: { time: 1, client: 3, status: 5, size: 6, method: 7, object: 8 },
    timeUnit: "s",
    isLog: true,
  };
}
