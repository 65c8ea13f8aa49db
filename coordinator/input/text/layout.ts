import { InputError } from "../../../shared/base/errors.js";
import { show } from "../../../shared/scenario/fields.js";
import { lineError } from "./file-errors.js";
import { isComment, type Layout, splitLine } from "./rows.js";

/** What the layout is told from: the names that a header may hold, and how sure the caller is that there is one. */
export interface LayoutHints {
  /** Each wanted column's headings, as `headingKey` gives them. */
  headings: readonly (readonly string[])[];
  /** Whether a header is there. Unknown by default. */
  header?: boolean | undefined;
  /** Whether a table without a header is as wide as the longest of its first rows. */
  takesLongRows?: boolean | undefined;
}

interface Line {
  line: number;
  text: string;
}

const SEPARATORS = ["\t", ";", ",", "|"];
const COLONS = "::";
const LINES_SEARCHED = 50;
const SEPARATOR_LINE = /^"?sep=(.)"?[,;\t ]*$/i;

/** A heading without its case, spacing and punctuation: `Delay (ms)` and `delay_ms` are both `delayms`. */
export function headingKey(heading: string): string {
  return heading
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

function firstLines(text: string): Line[] {
  const lines: Line[] = [];
  for (let start = 0, line = 1; start < text.length && lines.length < LINES_SEARCHED; line++) {
    const end = text.indexOf("\n", start) + 1 || text.length + 1;
    const content = text.slice(start, end - 1);
    if (/[^\s,;]/.test(content)) lines.push({ line, text: content });
    // Comments can be many, and only the last of them can be the header.
    if (lines.length > 1 && isComment(content) && lines.length > LINES_SEARCHED / 2 && isComment(lines.at(-2)!.text)) {
      lines.splice(-2, 1);
    }
    start = end;
  }
  return lines;
}

/** Whether a row holds a number or a date, as headers seldom do. */
function hasFigure(cells: readonly string[]): boolean {
  return cells.some((cell) => /^[[+-]?\.?\d/.test(cell));
}

/** The line that names the most wanted columns. */
function findHeader(lines: Line[], separators: string[], { headings, header }: LayoutHints): Layout | undefined {
  let best: Layout | undefined;
  let bestScore = 0;
  for (const separator of separators) {
    const rows = lines.map(({ text }) => splitLine(text, separator));
    const isRow = (i: number): boolean => !isComment(lines[i]!.text);
    for (const [i, cells] of rows.entries()) {
      const keys = new Set(cells.map(headingKey));
      const named = headings.filter((names) => names.some((name) => keys.has(name))).length;
      // Of two lines that name as many, the one that is no comment wins, and then the one that splits further.
      const score = named + (isRow(i) ? 0.5 : 0) + (cells.length > 1 ? 0.25 : 0);
      if (named === 0 || score <= bestScore) continue;
      const above = rows.filter((_, j) => j < i && isRow(j));
      const next = rows.find((_, j) => j > i && isRow(j));
      // Words of a title split at spaces too, and a comment may mention a column.
      if ((separator === " " || !isRow(i)) && next?.length !== cells.length) continue;
      if (named === 2 && !header && cells.some((cell) => /^[\d.,]+$/.test(cell))) continue;
      if (named === 1) {
        // One known word may well be a value, in a table without a header or in a list of names.
        const isSetOff = above.length === 0 || lines[i - 1]!.line < lines[i]!.line - 1;
        const followsRows = above.some((row) => row.length === cells.length && hasFigure(row));
        if (hasFigure(cells) || (cells.length === 1 ? !isSetOff || above.length > 5 : followsRows)) continue;
      }
      best = { separator, line: lines[i]!.line, cells, isHeader: true, isGuess: false, titleLines: above.length };
      bestScore = score;
    }
  }
  return best;
}

/** The separator that most lines hold. Names hold spaces and colons too, so those count only beside figures. */
function commonSeparator(lines: Line[]): string | undefined {
  return [...SEPARATORS, " ", COLONS].find((separator) => {
    const isSplit = (cells: string[]): boolean =>
      separator === COLONS
        ? cells.length > 2 && hasFigure(cells)
        : cells.length > 1 && (separator !== " " || hasFigure(cells));
    return lines.filter(({ text }) => isSplit(splitLine(text, separator))).length * 2 >= lines.length;
  });
}

/**
 * Finds the separator and the header in the first lines of a table.
 * Where no line names a wanted column, `isHeader` is a guess, and false unless figures start in the second row.
 */
export function findLayout(path: string, head: string, hints: LayoutHints): Layout {
  const lines = firstLines(head);
  const declared = SEPARATOR_LINE.exec(lines[0]?.text ?? "")?.[1];
  if (declared) {
    if (/["\w]/.test(declared)) {
      throw lineError(path, lines[0]!.line, `${show(declared)} cannot separate cells. Use a comma, semicolon or tab.`);
    }
    lines.shift();
  }
  const named =
    hints.header === false
      ? undefined
      : declared
        ? findHeader(lines, [declared], hints)
        : (findHeader(lines, SEPARATORS, hints) ?? findHeader(lines, [" ", COLONS], hints));
  if (named) return named;

  const rows = lines.filter(({ text }) => !isComment(text));
  if (rows.length === 0) throw new InputError(`${path}: this file is empty. Check that it was saved in full.`);
  const separator = declared ?? commonSeparator(rows) ?? "\t";
  const [cells = [], second = []] = rows.slice(0, 2).map(({ text }) => splitLine(text, separator));
  const isHeader = hints.header ?? (cells.length > 1 && !hasFigure(cells) && hasFigure(second));
  const isGuess = hints.header === undefined && !hasFigure(cells) && !isHeader;
  // Without a header to go by, the first row may end in empty cells where others do not.
  const width = isHeader ? 0 : Math.max(...rows.map(({ text }) => splitLine(text, separator).length));
  const room = separator === " " ? 0 : Math.min(width, rows[0]!.text.split(separator).length);
  while (cells.length < (hints.takesLongRows ? width : room)) cells.push("");
  return { separator, line: rows[0]!.line, cells, isHeader, isGuess, titleLines: 0 };
}
