import { stringify } from "csv-stringify/sync";

const ROWS_PER_PIECE = 4096;
/** Where the list separator is not a comma, a spreadsheet starts a new cell after these, whatever the quotes around them. */
const OTHER_SEPARATORS = /[;\t]/;
const FORMULA_INSIDE = /([;\t\r\n][ "]*)(?=[=+\-@])/g;

const defused = (text: string): string => text.replace(FORMULA_INSIDE, "$1'");

/** A table whose text a spreadsheet will not take for a formula. It has a column for each key of any row. */
export function* csvPieces(rows: readonly object[]): Generator<string> {
  const keys = new Set<string>();
  for (const row of rows) for (const key in row) keys.add(key);
  const options = { escape_formulas: true, quoted_match: OTHER_SEPARATORS, cast: { string: defused } };
  const columns = [...keys];
  yield stringify([columns], options);
  for (let first = 0; first < rows.length; first += ROWS_PER_PIECE) {
    const piece = rows.slice(first, first + ROWS_PER_PIECE) as Record<string, unknown>[];
    yield stringify(
      piece.map((row) => columns.map((key) => row[key])),
      options,
    );
  }
}
