import { InputError } from "../../../shared/base/errors.js";
import { readTable } from "../../input/text/table.js";
import { cellOf } from "../../results/output/csv.js";
import type { Chart } from "../chart/chart.js";

/** Vega's names for the types of a file's columns. */
export type ColumnTypes = Record<string, unknown>;

export function columnsOf({ panels, names, rows }: Chart): ColumnTypes {
  return {
    ...(panels && { panel: "string" }),
    ...{ series: "string", x: names ? "string" : "number", y: "number" },
    ...(rows.some(({ low }) => low !== undefined) && { low: "number", high: "number" }),
    ...(rows.some(({ n }) => n !== undefined) && { n: "number" }),
  };
}

/** A figure's data, in the units of its axes. */
export function dataText(chart: Chart): string {
  const columns = Object.keys(columnsOf(chart));
  // Without quotes, these would start a comment.
  const cell = (value: unknown): string => cellOf(value).replace(/^(#|```).*/, '"$&"');
  const rows = chart.rows.map((row) => columns.map((column) => cell((row as Record<string, unknown>)[column])));
  return [columns, ...rows].map((cells) => `${cells.join(",")}\n`).join("");
}

/** Reads a table back, also after a spreadsheet has saved it. Vega alone would skip a wrong number in silence. */
export function readData(path: string, text: string, types: ColumnTypes, note: (line: string) => void): object[] {
  const columns = Object.fromEntries(
    Object.keys(types).map((name) => [name, { names: [name], required: name !== "n" }]),
  );
  const { table, rows } = readTable(path, text, { columns, header: true, note });
  if (rows.length === 0)
    throw new InputError(`${path}: has no rows. Draw the figure from its sweep again, under another name.`);
  const blank = rows.find((row) => ["x", "y"].some((name) => name in types && table.text(row, name) === ""));
  if (blank) throw table.error(blank, "this point has no x or no y. Give it both, or remove the row.");
  const others = table.otherHeadings().map((heading) => [heading, table.layout.cells.indexOf(heading)] as const);
  return rows.map((row) => {
    const typed = Object.entries(types).map(([name, type]) => [
      name,
      // An apostrophe keeps a spreadsheet from taking a name for a formula.
      type === "number"
        ? (table.number(row, name) ?? null)
        : table.text(row, name).replace(/(^|[;\t][ "]*)'(?=[=+\-@])/g, "$1"),
    ]);
    return Object.fromEntries([...others.map(([heading, place]) => [heading, row.cells[place]]), ...typed]);
  });
}
