import { show } from "../../../../shared/scenario/fields.js";
import { lineError } from "../../text/file-errors.js";
import { type Row, streamRows } from "../../text/table.js";
import type { TextStream } from "../../text/text-stream.js";
import { wantedColumns } from "../model/headings.js";
import type { TraceFile, TraceRows } from "../model/source.js";
import { findPublished } from "./published.js";

/** A trace that is a table. `lines` are its first that are no comments. */
export function readDelimited({ path, options, note }: TraceFile, stream: TextStream, lines: string[]): TraceRows {
  const { columns: mapping, header } = options;
  const columns = wantedColumns(mapping);
  const { layout, sample, batches } = streamRows(path, stream, { columns, header, note, takesLongRows: true });
  if (layout.isGuess) {
    const problem = `cannot tell whether ${layout.cells.slice(0, 5).map(show).join(", ")} is a header.`;
    throw lineError(path, layout.line, `${problem} Set header: true or header: false.`);
  }
  const format = layout.separator === "\t" && layout.cells.length > 1 ? "tsv" : "csv";
  // Whoever says where the object is has looked at the table, and gets just what they ask for.
  const published = mapping?.object === undefined ? findPublished(layout, lines) : undefined;
  if (!published) return { format, layout, sample, batches: batches() };

  const { name, marks, mend } = published;
  const cells = Array.isArray(marks) ? layout.cells : marks.headings;
  const order = Array.isArray(marks) ? "" : `: ${cells.join(", ")}`;
  note(
    `${path}: read in the layout of ${name}${order}. To read it another way, set columns.object and the other columns.`,
  );
  const mended = (rows: Row[]): Row[] => (mend ? rows.map(({ line, cells }) => ({ line, cells: mend(cells) })) : rows);
  async function* mendedBatches(): TraceRows["batches"] {
    for await (const rows of batches(mend ? Number.POSITIVE_INFINITY : cells.length)) yield mended(rows);
  }
  return {
    ...published,
    format,
    layout: { ...layout, cells, isHeader: true },
    sample: mended(sample),
    batches: mendedBatches(),
  };
}
