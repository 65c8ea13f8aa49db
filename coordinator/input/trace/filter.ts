import { KeyError, suggest } from "../../../shared/base/errors.js";
import { show } from "../../../shared/scenario/fields.js";
import type { Condition, TraceOptions } from "../../../shared/scenario/trace.js";
import { headingKey } from "../text/layout.js";
import { plainDigits } from "../text/numbers.js";
import type { Row, Table } from "../text/table.js";
import { parseDate } from "./dates.js";
import type { TableColumn } from "./model/headings.js";

type Test = (cell: string) => boolean;

/** Whether a row meets every condition of `where`. */
export function createFilter(path: string, table: Table<TableColumn>, options: TraceOptions): (row: Row) => boolean {
  const tests = Object.entries(options.where ?? {}).map(([column, condition]) => {
    const [place, test] = [placeOf(path, table, column), testOf(condition, column, options)];
    return (row: Row) => test(row.cells[place] ?? "");
  });
  return (row) => tests.every((test) => test(row));
}

/** By its heading, by what it is used as, or by its number. */
function placeOf(path: string, table: Table<TableColumn>, column: string): number {
  const { cells, isHeader } = table.layout;
  const headings = isHeader ? cells : [];
  const headed = headings.findIndex((heading) => headingKey(heading) === headingKey(column));
  const number = /^[1-9]\d*$/.test(column) && Number(column) <= cells.length ? Number(column) : undefined;
  const place = headed >= 0 ? headed : (table.placeOf(column as TableColumn) ?? (number && number - 1));
  if (typeof place === "number") return place;
  const remedy = isHeader ? suggest(column, headings) : `Give its number, from 1 to ${cells.length}.`;
  throw new KeyError(["where", column], `${path} has no column ${show(column)}. ${remedy}`);
}

function testOf(condition: Condition, column: string, { dateOrder, decimal }: TraceOptions): Test {
  if (Array.isArray(condition)) return isAnyOf(condition);
  const amountOf = (text: string): number => {
    const digits = plainDigits(text, decimal === "comma" ? "," : ".");
    const date = digits === undefined ? parseDate(text, dateOrder) : undefined;
    return date ? date.seconds + date.ns / 1e9 : Number(digits);
  };
  const [min, max] = (["min", "max"] as const).map((key) => {
    const bound = condition[key] === undefined ? undefined : amountOf(condition[key]);
    if (Number.isNaN(bound))
      throw new KeyError(["where", column, key], `expected a number or a date, found ${show(condition[key])}.`);
    return bound;
  });
  const isExcluded = isAnyOf(condition.not ?? []);
  if (min === undefined && max === undefined) return (cell) => !isExcluded(cell);
  return (cell) => {
    const amount = amountOf(cell);
    return (
      amount >= (min ?? Number.NEGATIVE_INFINITY) && amount <= (max ?? Number.POSITIVE_INFINITY) && !isExcluded(cell)
    );
  };
}

function isAnyOf(values: string[]): Test {
  const exact = new Set(values.map((value) => value.normalize()));
  const patterns = [...exact].filter((value) => value.includes("*")).map((value) => value.split("*"));
  return (cell) => exact.has(cell) || patterns.some((pieces) => matches(cell, pieces));
}

/** Whether the text is these pieces, with anything between them. A regular expression could take for ever. */
function matches(text: string, pieces: string[]): boolean {
  if (!text.startsWith(pieces[0]!)) return false;
  let at = pieces[0]!.length;
  for (const piece of pieces.slice(1, -1)) {
    at = text.indexOf(piece, at);
    if (at < 0) return false;
    at += piece.length;
  }
  return text.length - at >= pieces.at(-1)!.length && text.endsWith(pieces.at(-1)!);
}
