import { CsvError, parse } from "csv-parse/sync";
import { plural } from "../../../shared/base/units.js";
import { countLineEnds } from "./encoding.js";
import { lineError } from "./file-errors.js";
import { MAX_LINE_CHARACTERS } from "./text-stream.js";

/** A row of a table. Its cells are trimmed, and those that are empty at its end are left off. */
export interface Row {
  /** The line of the file on which it starts, from 1. */
  line: number;
  cells: string[];
}

/** How a table is laid out. */
export interface Layout {
  separator: string;
  /** The header, or the first row of a table that has none. */
  line: number;
  cells: string[];
  isHeader: boolean;
  /** Whether nothing in the content supports `isHeader`. */
  isGuess: boolean;
  /** How many lines of text, comments aside, stand above `line`. */
  titleLines: number;
}

/** A comment, or the fence of a pasted code block. `#N/A` and its like are a spreadsheet's values. */
const COMMENT = /^\s*(?:#(?!N\/A|[A-Z/0]+[!?]|#{4})|```)/;

export function isComment(line: string): boolean {
  return COMMENT.test(line);
}

function tidy(cells: string[]): string[] {
  for (let i = 0; i < cells.length; i++) cells[i] = cells[i]!.trim();
  while (cells.at(-1) === "") cells.pop();
  return cells;
}

/** The records up to the end, or up to the first with a fault. A quote inside an unquoted cell is just a character. */
function parseQuoted(text: string, delimiter: string): { records: string[][]; fault?: "open" | "stray" } {
  const options = { delimiter, record_delimiter: "\n", relax_column_count: true, relax_quotes: true, trim: true };
  try {
    return { records: parse(text, options) };
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const to = Number(error.records);
    const records = to > 0 ? parse(text, { ...options, to }) : [];
    return { records, fault: error.code === "CSV_QUOTE_NOT_CLOSED" ? "open" : "stray" };
  }
}

/** The cells of one line. A space as the separator stands for any run of blanks. */
export function splitLine(line: string, separator: string): string[] {
  if (separator === " ") return tidy((line.match(/"[^"]*"(?!\S)|\S+/g) ?? []).map((cell) => unquote(cell)));
  return tidy((line.includes('"') && parseQuoted(line, separator).records[0]) || line.split(separator));
}

/** A value without the quotes that a spreadsheet put around it. */
export function unquote(text: string): string {
  return /^"(?:[^"]|"")*"$/.test(text) ? text.slice(1, -1).replaceAll('""', '"').trim() : text;
}

/** Splits text into rows, piece by piece, leaving out blank rows, comments, the header and what is above it. */
export class RowSplitter {
  /** The comments that hold a separator, and so may be rows. */
  private commentedRows = 0;
  private readonly longRows = { count: 0, firstLine: 0 };
  private readonly separator: string;
  private readonly firstLine: number;
  private line = 1;
  /** Lines whose last quote may be closed by the next piece. */
  private held: string[] = [];

  constructor(
    private readonly path: string,
    private readonly layout: Layout,
    /** If given, a row may be longer than the header, and those with more cells than this are counted. */
    private readonly usualCells?: number,
  ) {
    this.separator = layout.separator;
    this.firstLine = layout.isHeader ? layout.line + 1 : layout.line;
  }

  /** `piece` ends with an LF. */
  split(piece: string): Row[] {
    const lines = this.held.concat(piece.split("\n"));
    lines.pop();
    this.held = [];
    const rows: Row[] = [];
    for (let i = 0; i < lines.length; ) {
      const text = lines[i]!;
      if (this.line < this.firstLine) {
        i += this.take(rows, []);
      } else if (isComment(text)) {
        if (text.includes(this.separator) && !/^\s*#\s/.test(text)) this.commentedRows++;
        i += this.take(rows, []);
      } else if (this.separator === " " || !text.includes('"')) {
        // Without quotes there is nothing to parse, and splitting is several times as fast.
        i += this.take(rows, splitLine(text, this.separator));
      } else {
        i += this.takeQuoted(rows, lines, i);
      }
    }
    return rows;
  }

  /** To be called after the last piece. */
  finish(note?: (line: string) => void): void {
    if (this.held.length > 0) this.refuseQuote();
    const { count, firstLine } = this.longRows;
    const remedy = "If a value holds the separator, put quotes around it.";
    if (count > 0) note?.(`${this.path}:${firstLine}: ignored the extra cells of ${plural(count, "row")}. ${remedy}`);
    if (this.commentedRows === 0) return;
    const rows = plural(this.commentedRows, "row");
    note?.(`${this.path}: skipped ${rows} starting with #. Put quotes around a name that starts so.`);
  }

  /** Returns the number of lines taken. */
  private take(rows: Row[], cells: string[], lineCount = 1): number {
    const { cells: header, isHeader } = this.layout;
    if (cells.length > (this.usualCells ?? Number.POSITIVE_INFINITY) && this.longRows.count++ === 0)
      this.longRows.firstLine = this.line;
    if (cells.length > header.length && (this.usualCells === undefined || this.looksSplit(cells))) {
      const counts = `${cells.length} cells, but ${isHeader ? "the header" : "the first row"} has ${header.length}`;
      const remedy = "Put quotes around a value that holds the separator.";
      throw lineError(this.path, this.line, `this row has ${counts}. ${remedy}`);
    }
    // Where files were joined end to end, the header comes again.
    const isHeaderAgain = isHeader && header.length > 1 && header.every((heading, i) => heading === cells[i]);
    if (cells.length > 0 && !isHeaderAgain) rows.push({ line: this.line, cells });
    this.line += lineCount;
    return lineCount;
  }

  /** Whether a row's one extra cell is more likely the rest of its last value, as in `1,5` or `Paris, Texas`. */
  private looksSplit(cells: string[]): boolean {
    const { cells: header, isHeader } = this.layout;
    if (!isHeader || this.separator !== "," || cells.length > header.length + 1) return false;
    const [last, extra] = cells.slice(-2).map((cell) => /^\d+$/.test(cell));
    return !last || extra === true;
  }

  /** Parses as many lines at once as it can, as the parser is slow to start. Returns the number of lines taken. */
  private takeQuoted(rows: Row[], lines: string[], start: number): number {
    let comment = start + 1;
    while (comment < lines.length && !isComment(lines[comment]!)) comment++;
    // What looks like a comment may be a line of a quoted cell.
    for (const end of new Set([comment, lines.length])) {
      const { records, fault } = parseQuoted(`${lines.slice(start, end).join("\n")}\n`, this.separator);
      let taken = 0;
      for (const cells of records) {
        if (isComment(lines[start + taken]!)) return taken;
        const lineEnds = cells.reduce((sum, cell) => sum + countLineEnds(cell), 0);
        if (lineEnds > 0 && cells.some((cell) => this.hidesRows(cell))) this.refuseQuote();
        taken += this.take(rows, tidy(cells), 1 + lineEnds);
      }
      if (taken > 0) return taken;
      if (fault !== "open") this.refuseQuote();
    }
    this.held = lines.slice(start);
    if (this.held.reduce((sum, text) => sum + text.length + 1, 0) > MAX_LINE_CHARACTERS) this.refuseQuote();
    return this.held.length;
  }

  /** Whether a cell is likely the work of two stray quotes, with the end of a row between them. */
  private hidesRows(cell: string): boolean {
    return cell.includes("\n") && cell.split(this.separator).length >= this.layout.cells.length;
  }

  private refuseQuote(): never {
    const remedy = 'Put quotes around the whole cell, and write a quote inside it as "".';
    throw lineError(this.path, this.line, `a quote that opens a cell of this row does not close at its end. ${remedy}`);
  }
}
