import type { InputError } from "../../../shared/base/errors.js";
import { plural } from "../../../shared/base/units.js";
import { show } from "../../../shared/scenario/fields.js";
import { type Column, placeColumns } from "./columns.js";
import { lineError } from "./file-errors.js";
import { findLayout, headingKey } from "./layout.js";
import { type DecimalMark, plainDigits, provenMarks, wholeNumber } from "./numbers.js";
import { type Layout, type Row, RowSplitter } from "./rows.js";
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
  /** Whether cells beyond the header are ignored, with a note. By default they are refused. */
  takesLongRows?: boolean;
  /** Hears, in one line each, what was skipped. */
  note?: ((line: string) => void) | undefined;
}

/**
 * Reads a delimited table as people save it (see docs/scenario/input-files.md) from the text that `readText` gave.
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
  const whole = `${text.normalize()}\n`;
  const layout = layOut(path, whole, options);
  const places = placeColumns(path, layout, options.columns);
  const splitter = new RowSplitter(path, layout, options.takesLongRows ? layout.cells.length : undefined);
  const rows = splitter.split(whole);
  splitter.finish(options.note);
  return { table: new Table(path, layout, rows, places, options), rows };
}

/**
 * The rows of a table too long to hold. What must be told from the content is told from the `sample` in its head.
 * `batches` can be told how many cells a row may have without a note.
 */
export function streamRows<Key extends string>(
  path: string,
  stream: TextStream,
  options: TableOptions<Key>,
): { layout: Layout; sample: Row[]; batches(usualCells?: number): AsyncIterable<Row[]> } {
  const layout = layOut(path, stream.head, options);
  const startSplitter = (usualCells = layout.cells.length): RowSplitter =>
    new RowSplitter(path, layout, options.takesLongRows ? usualCells : undefined);
  async function* batches(usualCells?: number): AsyncGenerator<Row[]> {
    const splitter = startSplitter(usualCells);
    for await (const piece of stream.pieces) yield splitter.split(piece);
    splitter.finish(options.note);
  }
  return { layout, sample: startSplitter().split(stream.head), batches };
}

function layOut<Key extends string>(path: string, head: string, options: TableOptions<Key>): Layout {
  const { columns, header, takesLongRows, note } = options;
  const headings = Object.values<Column | undefined>(columns).map((column) => column!.names.map(headingKey));
  const layout = findLayout(path, head, { headings, header, takesLongRows });
  if (layout.titleLines > 0)
    note?.(`${path}:${layout.line}: skipped ${plural(layout.titleLines, "line")} above this header.`);
  return layout;
}

/** A table's columns, and how the cells of its rows are read. */
export class Table<Key extends string> {
  private readonly marks = new Map<Key, DecimalMark[]>();

  constructor(
    private readonly path: string,
    readonly layout: Layout,
    /** The rows from which the way that each column is written is told. */
    readonly sample: Row[],
    private readonly places: Partial<Record<Key, number>>,
    private readonly options: TableOptions<Key>,
  ) {}

  /** Whether the table has that column. */
  has(key: Key): boolean {
    return this.places[key] !== undefined;
  }

  /** The column's index among a row's cells. */
  placeOf(key: Key): number | undefined {
    return this.places[key];
  }

  /** The column's heading as the file spells it, which may tell its unit; `""` without the column or a header. */
  heading(key: Key): string {
    return (this.layout.isHeader && this.layout.cells[this.places[key] ?? -1]) || "";
  }

  /** The indexes of the columns that were not asked for. */
  otherPlaces(): number[] {
    const used = new Set<unknown>(Object.values(this.places));
    return [...this.layout.cells.keys()].filter((place) => !used.has(place));
  }

  otherHeadings(): string[] {
    return this.layout.isHeader ? this.otherPlaces().flatMap((place) => this.layout.cells[place] || []) : [];
  }

  /** The cell, trimmed; `""` if it is empty or the column absent. */
  text(row: Row, key: Key): string {
    const place = this.places[key];
    return place === undefined ? "" : (row.cells[place] ?? "");
  }

  /** The cell as a finite number; undefined if it is empty. Refuses what is no number, or could be two. */
  number(row: Row, key: Key): number | undefined {
    const whole = wholeNumber(this.text(row, key));
    if (whole >= 0) return whole;
    const digits = this.digits(row, key);
    return digits === undefined ? undefined : Number(digits);
  }

  /** Like `number`, as plain digits such as `-1234.5`, which lose no precision. */
  digits(row: Row, key: Key): string | undefined {
    const text = this.text(row, key);
    if (text === "") return undefined;
    const marks = this.marksOf(key);
    const mark = marks.length === 1 ? marks[0] : undefined;
    const usual = plainDigits(text, mark ?? ".");
    if (usual !== undefined && mark) return usual;
    // Semicolons separate cells where the comma is the decimal mark, so there a point is not taken on trust.
    const trustsPoint = marks.length === 0 && this.layout.separator !== ";";
    if (usual !== undefined && !text.includes(",") && (trustsPoint || !text.includes("."))) return usual;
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

  private marksOf(key: Key): DecimalMark[] {
    let marks = this.marks.get(key);
    if (!marks) {
      const { decimalMark } = this.options;
      marks = decimalMark ? [decimalMark] : provenMarks(this.sample.map((row) => this.text(row, key)));
      this.marks.set(key, marks);
    }
    return marks;
  }
}
