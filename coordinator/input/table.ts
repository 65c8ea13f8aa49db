import type { InputError } from "../../shared/errors.js";
import { show } from "../../shared/scenario/fields.js";
import { plural } from "../../shared/units.js";
import { type Column, placeColumns } from "./columns.js";
import { lineError } from "./file-errors.js";
import { findLayout, headingKey, type Layout } from "./layout.js";
import { type DecimalMark, plainDigits, provenMarks } from "./numbers.js";
import { type Row, RowSplitter } from "./rows.js";
import type { TextStream } from "./text-stream.js";

export type { Column, Row };

export interface TableOptions<Key extends string> {
  /** The wanted columns, under the keys by which rows are read. The table's other columns are ignored. */
  columns: Partial<Record<Key, Column>>;
  /** Whether there is a header. By default that is told from the content. */
  header?: boolean | undefined;
  /** By default each column's own cells tell it. */
  decimalMark?: DecimalMark | undefined;
  /** Another remedy for an ambiguous number, to follow "or". */
  decimalRemedy?: string;
  /** Hears, in one line each, what was skipped. */
  note?: ((line: string) => void) | undefined;
}

/**
 * Reads a delimited table as people save it (see docs/input-files.md) from the text that `readText` gave.
 * `rows` are those below the header, without blank rows and comments, and may be none.
 * Every fault is an `InputError` that starts with `path:line: `, or with `path: ` for an empty file.
 *
 * ```ts
 * const { table, rows } = readTable(path, text, {
 *   columns: { from: { names: ["from", "source"], required: true }, delay: { names: ["delay_ms", "delay"] } },
 *   note,
 * });
 * for (const row of rows) {
 *   const from = table.text(row, "from"); // "" if the cell is empty
 *   const delayMs = table.number(row, "delay"); // undefined if the cell is empty or the column absent
 *   if (from === "") throw table.error(row, "the link has no start. Name a router.");
 * }
 * ```
 */
export function readTable<Key extends string>(
  path: string,
  text: string,
  options: TableOptions<Key>,
): { table: Table<Key>; rows: Row[] } {
  const table = new Table(path, `${text.normalize()}\n`, options);
  table.finish(table.sampleSplitter);
  return { table, rows: table.sample };
}

/** Like `readTable`, for a file too long to hold. What must be told from the content is told from its head. */
export function streamTable<Key extends string>(
  path: string,
  stream: TextStream,
  options: TableOptions<Key>,
): { table: Table<Key>; batches: AsyncIterable<Row[]> } {
  const table = new Table(path, stream.head, options);
  async function* batches(): AsyncGenerator<Row[]> {
    const splitter = table.createSplitter();
    for await (const piece of stream.pieces) yield table.check(splitter.split(piece));
    table.finish(splitter);
  }
  return { table, batches: batches() };
}

/** A table's columns, and how the cells of its rows are read. */
export class Table<Key extends string> {
  readonly layout: Layout;
  /** The rows of the text that the table was made from. */
  readonly sample: Row[];
  readonly sampleSplitter: RowSplitter;
  private readonly places: Partial<Record<Key, number>>;
  private readonly marks = new Map<Key, DecimalMark | undefined>();

  constructor(
    private readonly path: string,
    head: string,
    private readonly options: TableOptions<Key>,
  ) {
    const headings = Object.values<Column | undefined>(options.columns).map((column) => column!.names.map(headingKey));
    this.layout = findLayout(path, head, { headings, header: options.header });
    this.places = placeColumns(path, this.layout, options.columns);
    this.sampleSplitter = this.createSplitter();
    this.sample = this.check(this.sampleSplitter.split(head));
    const { line, titleLines } = this.layout;
    if (titleLines > 0) options.note?.(`${path}:${line}: skipped ${plural(titleLines, "line")} above this header.`);
  }

  /** Whether the table has that column. */
  has(key: Key): boolean {
    return this.places[key] !== undefined;
  }

  /** The column's heading as the file spells it, which may tell its unit; `""` without the column or a header. */
  heading(key: Key): string {
    return (this.layout.isHeader && this.layout.cells[this.places[key] ?? -1]) || "";
  }

  /** The headings of the columns that were not asked for. */
  otherHeadings(): string[] {
    const used = new Set<unknown>(Object.values(this.places));
    return this.layout.isHeader ? this.layout.cells.filter((cell, i) => cell !== "" && !used.has(i)) : [];
  }

  /** The cell, trimmed; `""` if it is empty or the column absent. */
  text(row: Row, key: Key): string {
    const place = this.places[key];
    return place === undefined ? "" : (row.cells[place] ?? "");
  }

  /** The cell as a finite number; undefined if it is empty. Refuses what is no number, or could be two. */
  number(row: Row, key: Key): number | undefined {
    const digits = this.digits(row, key);
    return digits === undefined ? undefined : Number(digits);
  }

  /** Like `number`, as plain digits such as `-1234.5`, which lose no precision. */
  digits(row: Row, key: Key): string | undefined {
    const text = this.text(row, key);
    if (text === "") return undefined;
    const mark = this.markOf(key);
    const usual = plainDigits(text, mark ?? ".");
    if (usual !== undefined && (mark || usual === text) && (mark || !text.includes("."))) return usual;
    const other = this.options.decimalMark ? undefined : plainDigits(text, mark === "," ? "." : ",");
    const name = this.heading(key) || key;
    if (usual !== undefined && other !== undefined && Number(usual) !== Number(other)) {
      const [small, large] = [Number(usual), Number(other)].sort((a, b) => Math.abs(a) - Math.abs(b));
      const otherwise = this.options.decimalRemedy ? `, or ${this.options.decimalRemedy}` : "";
      const remedy = `Write ${large} or ${text}0${otherwise}.`;
      throw this.error(row, `${name} ${show(text)} is ambiguous: it could be ${small} or ${large}. ${remedy}`);
    }
    const digits = usual ?? other;
    if (digits !== undefined) return digits;
    const example = mark === "," ? "12,5" : "12.5";
    throw this.error(row, `expected a number for ${name}, such as ${example}, found ${show(text)}.`);
  }

  /** An error to throw, which starts with the row's `path:line: `. */
  error(row: Row, problem: string): InputError {
    return lineError(this.path, row.line, problem);
  }

  /** @internal */
  createSplitter(): RowSplitter {
    const { separator, line, isHeader } = this.layout;
    return new RowSplitter(this.path, separator, isHeader ? line + 1 : line);
  }

  /** @internal Refuses rows that are too wide, and drops the header where files were joined end to end. */
  check(rows: Row[]): Row[] {
    const { cells: header, isHeader } = this.layout;
    return rows.filter((row) => {
      const { cells } = row;
      if (cells.length > header.length) {
        const counts = `${cells.length} cells, but ${isHeader ? "the header" : "the first"} has ${header.length}`;
        throw this.error(row, `this row has ${counts}. Put quotes around a value that holds the separator.`);
      }
      return !(isHeader && header.length > 1 && header.every((heading, i) => heading === cells[i]));
    });
  }

  /** @internal */
  finish(splitter: RowSplitter): void {
    splitter.finish();
    if (splitter.commentedRows === 0) return;
    const rows = plural(splitter.commentedRows, "row");
    this.options.note?.(`${this.path}: skipped ${rows} starting with #. Put quotes around a name that starts so.`);
  }

  /** The column's decimal mark, if it is known. */
  private markOf(key: Key): DecimalMark | undefined {
    if (!this.marks.has(key)) {
      const proven = provenMarks(this.sample.map((row) => this.text(row, key)));
      // Semicolons separate cells where the comma is the decimal mark, so there a point is not taken on trust.
      const hasComma = this.sample.some((row) => this.text(row, key).includes(","));
      const assumed = this.layout.separator === ";" || hasComma ? undefined : ".";
      this.marks.set(key, this.options.decimalMark ?? (proven.length === 1 ? proven[0] : assumed));
    }
    return this.marks.get(key);
  }
}
