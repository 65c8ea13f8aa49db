import { stringify } from "csv-stringify/sync";

const ROWS_PER_PIECE = 4096;
/** Where the list separator is not a comma, a spreadsheet starts a new cell after these, whatever the quotes around them. */
const OTHER_SEPARATORS = /[;\t]/;
const FORMULA_INSIDE = /([;\t\r\n][ "]*)(?=[=+\-@])/g;

const defused = (text: string): string => text.replace(FORMULA_INSIDE, "$1'");

const OPTIONS = { escape_formulas: true, quoted_match: OTHER_SEPARATORS, cast: { string: defused } };

/** The library takes a microsecond for a cell. Nearly all of a large network's millions have nothing to escape. */
export function cellOf(value: unknown): string {
  if (value === undefined) return "";
  const isPlain = typeof value === "number" ? value >= 0 : typeof value === "string" && /^\w[\w./-]*$/.test(value);
  return isPlain ? String(value) : stringify([[value]], { ...OPTIONS, eof: false });
}

/** A table whose text a spreadsheet will not take for a formula. It has a column for each key of any row, with the `last` at the end. */
export function* csvPieces(rows: readonly object[], last: readonly string[] = []): Generator<string> {
  const keys = new Set<string>();
  for (const row of rows) for (const key in row) keys.add(key);
  const columns = [...[...keys].filter((key) => !last.includes(key)), ...last];
  yield stringify([columns], OPTIONS);
  for (let first = 0; first < rows.length; first += ROWS_PER_PIECE) {
    const piece = rows.slice(first, first + ROWS_PER_PIECE) as Record<string, unknown>[];
    yield piece.map((row) => `${columns.map((key) => cellOf(row[key])).join(",")}\n`).join("");
  }
}
