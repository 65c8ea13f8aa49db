import { show } from "../../../../shared/scenario/fields.js";
import { isComment } from "../../text/rows.js";
import type { TextStream } from "../../text/text-stream.js";
import type { TraceFile, TraceRows } from "../model/source.js";
import { type LineReader, rowsOfLines } from "./lines.js";

/**
 * `[host:port] client identity user [time] "request" status size`. What follows is not read, so the combined
 * format, a site's own additions and a user agent that was cut short all pass.
 */
const ENTRY =
  /^(?:([\w.-]+):\d+ (?=\S+ - [^[]{1,300} \[))?(\S+) [^[]{1,300} \[([^\]]{1,80})\] "([^"\\]*(?:\\.[^"\\]*)*)" (\d{3}|-) (\d+|-)(?: |$)/;
const REQUEST = /^([A-Z][A-Z_-]*) (\S.*?)(?: HTTP\/[\d.]+)?$/;
const EXAMPLE = '192.0.2.1 - - [01/Mar/2024:10:00:00 +0000] "GET /a HTTP/1.1" 200 512';
const HEADINGS = ["time", "request target", "response size", "client", "method", "status", "host"];

export function isAccessEntry(line: string): boolean {
  return ENTRY.test(line);
}

/** An Apache or nginx access log, in the common or the combined format. */
export function readAccessLog({ omissions, path }: TraceFile, stream: TextStream): TraceRows {
  const readEntry: LineReader = (text) => {
    if (isComment(text)) return undefined;
    const entry = ENTRY.exec(text);
    if (!entry) return `expected a log entry such as ${EXAMPLE}, found ${show(text)}.`;
    const [, host = "", client = "", time = "", request = "", status = "", size = ""] = entry;
    const [, method = "", target = ""] = REQUEST.exec(request) ?? [];
    return [time, target, size, client, method, status, host];
  };
  return {
    format: "access-log",
    ...rowsOfLines(stream, HEADINGS, () => readEntry, omissions.oddLinesOf(path)),
    columns: { time: 1, object: 2, size: 3, client: 4, method: 5, status: 6, host: 7 },
    isLog: true,
  };
}
