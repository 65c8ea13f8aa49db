/** Rows as aligned text. The first `textColumns` are flush left, and the others, being numbers, flush right. */
export function table(rows: readonly (readonly string[])[], textColumns = 1): string {
  // Names come from users' files, and must not be able to steer the terminal.
  const cells = rows.map((row) => row.map((cell) => cell.replace(/\p{Cc}/gu, "\uFFFD")));
  const widths = cells[0]!.map((_, column) => cells.reduce((most, row) => Math.max(most, row[column]!.length), 0));
  const pad = (cell: string, column: number): string =>
    column < textColumns ? cell.padEnd(widths[column]!) : cell.padStart(widths[column]!);
  return cells.map((row) => row.map(pad).join("  ").trimEnd()).join("\n");
}

export function percent(share: number): string {
  return `${(100 * share).toFixed(1)}%`;
}

/** Longer tables show their first rows, and say how many are left out. */
export const MOST_ROWS = 20;
