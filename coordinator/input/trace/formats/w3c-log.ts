import { InputError } from "../../../../shared/base/errors.js";
import { plural } from "../../../../shared/base/units.js";
import { show } from "../../../../shared/scenario/fields.js";
import { headingKey } from "../../text/layout.js";
import { splitLine, unquote } from "../../text/rows.js";
import type { TextStream } from "../../text/text-stream.js";
import type { ColumnMapping, TableColumn } from "../model/headings.js";
import type { TraceFile, TraceRows } from "../model/source.js";
import { type LineReader, rowsOfLines } from "./lines.js";

const FIELDS = /^#Fields:[ \t]*(\S.*)$/im;

/** For each column the fields that can be it, the best first. */
const NAMES = {
  time: ["time", "timestamp", "time-local"],
  date: ["date", "date-local"],
  path: ["cs-uri", "cs-url", "cs-uri-stem", "cs-uri-path"],
  query: ["cs-uri-query"],
  host: ["x-host-header", "cs-host"],
  size: ["sc-bytes", "bytes"],
  length: ["sc-content-len"],
  rangeStart: ["sc-range-start"],
  rangeEnd: ["sc-range-end"],
  range: ["sc(Content-Range)", "cs(Range)"],
  client: ["c-ip", "c-dns"],
  forwarded: ["x-forwarded-for", "cs(X-Forwarded-For)"],
  method: ["cs-method"],
  status: ["sc-status"],
  cacheControl: ["sc(Cache-Control)"],
  verdict: ["x-edge-result-type", "sc(X-Cache)"],
};

/** What a later `#Fields` line may add to some use. */
const MAY_COME = ["cs-uri-query", "cs-host", "sc-bytes", "c-ip", "cs-method", "sc-status"];

/** The columns of any table whose headings are W3C's fields. */
export function w3cColumns(headings: readonly string[]): ColumnMapping {
  const keys = headings.map(headingKey);
  const numberOf = (names: string[]): number | undefined =>
    names.map((name) => keys.indexOf(headingKey(name)) + 1).find((number) => number > 0);
  return Object.fromEntries(Object.entries(NAMES).map(([column, names]) => [column, numberOf(names)]));
}

export function isW3cLog(head: string): boolean {
  return /^#Fields:.*\bcs-ur[il]/im.test(head);
}

/** The W3C's extended log format, as IIS and many CDNs write it. A later `#Fields` line may change the fields. */
export function readW3cLog({ omissions, path, note }: TraceFile, stream: TextStream): TraceRows {
  const fieldsOf = (text: string): string[] | undefined => FIELDS.exec(text)?.[1]?.trim().split(/\s+/);
  const first = fieldsOf(stream.head);
  if (!first)
    throw new InputError(
      `${path}: a W3C log names its columns in a line "#Fields:", and this has none. Add that line, or set another format.`,
    );
  const known = [...new Set(stream.head.split("\n").flatMap((line) => (line[0] === "#" && fieldsOf(line)) || []))];
  const absentColumns = MAY_COME.filter((field) => {
    const { 0: role } = Object.entries(w3cColumns([field])).find(([, number]) => number)!;
    return w3cColumns(known)[role as TableColumn] === undefined;
  });
  const headings = [...known, ...absentColumns];
  const told = new Set(first.map(headingKey));
  /** A field that comes later can change an object's name, or come too late to be used. */
  function noteAdded(fields: readonly string[]): void {
    const roles = w3cColumns(fields);
    for (const field of fields.filter(
      (each, place) => Object.values(roles).includes(place + 1) && !told.has(headingKey(each)),
    )) {
      told.add(headingKey(field));
      const effect = headings.includes(field)
        ? "The requests before it are read without it."
        : "It is not used. To use it, split the file there.";
      note(`${path}: a later #Fields line adds ${show(field)}. ${effect}`);
    }
  }

  function startReader(): LineReader {
    let fields = first!;
    let places: number[] | undefined;
    return (text) => {
      if (text[0] === "#") {
        fields = fieldsOf(text) ?? fields;
        noteAdded(fields);
        const placeOf = new Map(fields.map((field, place) => [field, place]));
        places = headings.map((heading) => placeOf.get(heading) ?? -1);
        return undefined;
      }
      const cells = text.includes("\t") ? text.split("\t").map((cell) => unquote(cell)) : splitLine(text, " ");
      if (cells.length < fields.length)
        return `this line has ${plural(cells.length, "field")}, and not ${fields.length}.`;
      return places?.map((place) => cells[place] ?? "") ?? cells;
    };
  }

  return {
    format: "w3c-log",
    ...rowsOfLines(stream, headings, startReader, omissions.oddLinesOf(path)),
    columns: w3cColumns(headings),
    absentColumns,
    isLog: true,
  };
}
