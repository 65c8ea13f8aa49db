import { isMapping, show } from "../../../../shared/scenario/fields.js";
import { isComment } from "../../text/rows.js";
import type { TextStream } from "../../text/text-stream.js";
import type { TraceFile, TraceRows } from "../model/source.js";
import { type LineReader, rowsOfLines } from "./lines.js";
import { findPublished } from "./published.js";

const MOST_LEVELS = 8;
const MOST_HEADINGS = 1000;
/** A text, which is passed over, or a number with more digits than a double keeps. */
const LONG_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*(?:"|$)|-?\d[\d.]{15,}(?:e[+-]?\d+)?/gi;

function parse(line: string): Record<string, unknown> | undefined {
  try {
    // A 64-bit id, or a time in nanoseconds, must keep all its digits.
    const hasLong = /[:,[]\s*-?\d[\d.]{15}/.test(line);
    const value = JSON.parse(
      hasLong ? line.replace(LONG_NUMBER, (part) => (part[0] === '"' ? part : `"${part}"`)) : line,
    );
    return isMapping(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

/** Shows each plain value, under a heading such as `request.uri`. */
function visit(
  record: Record<string, unknown>,
  see: (heading: string, cell: string) => void,
  above = "",
  level = 1,
): void {
  for (const key in record) {
    const value = record[key];
    if (typeof value !== "object") see(above + key, String(value).trim());
    // Caddy writes each header as a list.
    else if (Array.isArray(value) && value.every((each) => typeof each === "string"))
      see(above + key, value.join(", "));
    else if (isMapping(value) && level < MOST_LEVELS) visit(value, see, `${above}${key}.`, level + 1);
  }
}

export function isJsonEntry(line: string): boolean {
  return line[0] === "{" && parse(line) !== undefined;
}

/** One JSON object on each line. Its columns are the keys that the first lines have. */
export function readJsonLines(file: TraceFile, stream: TextStream): TraceRows {
  const { omissions, path } = file;
  const places = new Map<string, number>();
  for (const line of stream.head.split("\n")) {
    visit(parse(line) ?? {}, (heading) => {
      if (!places.has(heading) && places.size < MOST_HEADINGS) places.set(heading, places.size);
    });
  }
  const readEntry: LineReader = (text) => {
    if (isComment(text)) return undefined;
    const record = parse(text);
    if (!record) return `expected a JSON object, found ${show(text)}.`;
    const cells = new Array<string>(places.size).fill("");
    visit(record, (heading, cell) => {
      const place = places.get(heading);
      if (place !== undefined) cells[place] = cell;
    });
    return cells;
  };
  const rows = rowsOfLines(stream, [...places.keys()], () => readEntry, omissions.oddLinesOf(path));
  return { format: "json-lines", ...rows, ...findPublished(file, rows.layout, []), isLog: true };
}
