import { plural } from "../../../shared/base/units.js";
import { MAX_SIZE_BYTES, show } from "../../../shared/scenario/fields.js";
import { lineError } from "../text/file-errors.js";
import { isComment } from "../text/rows.js";
import { parseDate } from "./dates.js";
import type { Instant } from "./instant.js";
import { readLines, refuseMapping } from "./lines.js";
import { NO_SIZE, type TraceFile, type TraceRequest, type TraceSource } from "./source.js";

/**
 * `[host:port] client identity user [time] "request" status size`. What follows is not read, so the combined
 * format, a site's own additions and a user agent that was cut short all pass.
 */
const ENTRY =
  /^(?:([\w.-]+):\d+ (?=\S+ - \S+ \[))?(\S+) [^"[]{1,300} \[([^\]]{1,80})\] "([^"\\]*(?:\\.[^"\\]*)*)" (\d{3}|-) (\d+|-)(?: |$)/;
const REQUEST = /^([A-Z][A-Z_-]*) (\S.*?)(?: HTTP\/[\d.]+)?$/;
const EXAMPLE = '192.0.2.1 - - [01/Mar/2024:10:00:00 +0000] "GET /a HTTP/1.1" 200 512';
const FIELDS = { time: "time", object: "request target", size: "response size", client: "client" };

export function isLogEntry(line: string): boolean {
  return ENTRY.test(line.trim());
}

/** An Apache or nginx access log, in the common or the combined format. */
export function readAccessLog(file: TraceFile): TraceSource {
  const { path, options } = file;
  refuseMapping(file, "an access log");
  const columns: TraceSource["columns"] = Object.fromEntries(
    Object.entries(FIELDS).filter(([name]) => options.columns?.[name as keyof typeof FIELDS] !== "none"),
  );
  const readsTimes = file.wantsTimes && columns.time !== undefined;
  let [skipped, firstSkippedLine] = [0, 0];
  // A busy server logs the same second many times over.
  let last: { text: string; time: Instant } | undefined;

  function readTime(text: string, line: number): Instant {
    if (text === last?.text) return last.time;
    const time = parseDate(text, options.dateOrder);
    if (!time) throw lineError(path, line, `expected a time such as 01/Mar/2024:10:00:00 +0000, found ${show(text)}.`);
    last = { text, time };
    return time;
  }

  function readEntry(text: string, line: number): TraceRequest | undefined {
    if (isComment(text)) return undefined;
    const entry = ENTRY.exec(text);
    if (!entry) {
      throw lineError(path, line, `expected a log entry such as ${EXAMPLE}, found ${show(text)}. Mend or remove it.`);
    }
    const [, host = "", client = "", time = "", request = "", status, size] = entry;
    const [, method, target] = REQUEST.exec(request) ?? [];
    if (target === undefined) {
      if (skipped++ === 0) firstSkippedLine = line;
      return undefined;
    }
    // Any other response carries a part of the object, an error page or nothing.
    const sizeBytes = columns.size && method === "GET" && status === "200" ? Number(size) : NO_SIZE;
    if (sizeBytes > MAX_SIZE_BYTES) throw lineError(path, line, `the size ${show(size)} is above 1000 TB. Mend it.`);
    return {
      line,
      object: host + target,
      router: "",
      client: columns.client && client !== "-" ? client : "",
      time: readsTimes ? readTime(time, line) : undefined,
      sizeBytes: sizeBytes > 0 ? sizeBytes : NO_SIZE,
    };
  }

  async function* batches(): TraceSource["batches"] {
    yield* readLines(file, readEntry);
    if (skipped === 0) return;
    file.note(`${path}:${firstSkippedLine}: skipped ${plural(skipped, "entry", "entries")} with no HTTP request.`);
  }
  return { format: "access-log", columns, times: readsTimes ? { type: "dates" } : undefined, batches: batches() };
}
