import { InputError } from "../../../../shared/base/errors.js";
import { plural } from "../../../../shared/base/units.js";
import { headingKey } from "../../text/layout.js";
import { splitLine, unquote } from "../../text/rows.js";
import type { TextStream } from "../../text/text-stream.js";
import type { TraceFile, TraceRows } from "../model/source.js";
import { type LineReader, rowsOfLines } from "./lines.js";

const FIELDS = /^#Fields:[ \t]*(\S.*)$/im;

/** For each column the fields that can be it, the best first. */
const NAMES = {
  time: ["time", "timestamp"],
  object: ["cs-uri", "cs-url", "cs-uri-stem", "cs-uri-path"],
  query: ["cs-uri-query"],
  host: ["x-host-header", "cs-host"],
  size: ["sc-content-len", "sc-bytes", "bytes"],
  client: ["c-ip", "c-dns"],
  method: ["cs-method"],
  status: ["sc-status"],
};

export function isW3cLog(head: string): boolean {
  return /^#Fields:.*\bcs-ur[il]/im.test(head);
}

/** The W3C's extended log format, as IIS and many CDNs write it. A later `#Fields` line may change the order. */
export function readW3cLog({ omissions, path }: TraceFile, stream: TextStream): TraceRows {
  const fieldsOf = (text: string): string[] | undefined => FIELDS.exec(text)?.[1]?.trim().split(/\s+/);
  const headings = fieldsOf(stream.head);
  if (!headings)
    throw new InputError(
      `${path}: a W3C log names its columns in a line "#Fields:", and this has none. Add that line, or set another format.`,
    );
  function startReader(): LineReader {
    let fields = headings!;
    let places: number[] | undefined;
    return (text) => {
      if (text[0] === "#") {
        fields = fieldsOf(text) ?? fields;
        const placeOf = new Map(fields.map((field, place) => [field, place]));
        places = headings!.map((heading) => placeOf.get(heading) ?? -1);
        return undefined;
      }
      const cells = text.includes("\t") ? text.split("\t").map((cell) => unquote(cell)) : splitLine(text, " ");
      if (cells.length < fields.length)
        return `this line has ${plural(cells.length, "field")}, and not ${fields.length}.`;
      return places?.map((place) => cells[place] ?? "") ?? cells;
    };
  }
  const keys = headings.map(headingKey);
  const numberOf = (names: string[]): number | undefined =>
    names.map((name) => keys.indexOf(headingKey(name)) + 1).find((number) => number > 0);
  const columns = Object.fromEntries(Object.entries(NAMES).map(([column, names]) => [column, numberOf(names)]));
  // A whole URI has its query already.
  if (numberOf(["cs-uri", "cs-url"])) delete columns.query;
  return {
    format: "w3c-log",
    ...rowsOfLines(stream, headings, startReader, omissions.oddLinesOf(path)),
    columns,
    isLog: true,
  };
}
