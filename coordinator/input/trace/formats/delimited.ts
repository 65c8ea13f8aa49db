import { show } from "../../../../shared/scenario/fields.js";
import { lineError } from "../../text/file-errors.js";
import { type Row, streamRows } from "../../text/table.js";
import type { TextStream } from "../../text/text-stream.js";
import { wantedColumns } from "../model/headings.js";
import type { TraceFile, TraceRows } from "../model/source.js";
import { findPublished } from "./published.js";

/** A trace that is a table. `lines` are its first that are no comments. */
export function readDelimited(file: TraceFile, stream: TextStream, lines: string[]): TraceRows {
  const { path, options, note } = file;
  const { columns: mapping, header } = options;
  const columns = wantedColumns(mapping);
  const { layout, sample, batches } = streamRows(path, stream, { columns, header, note, takesLongRows: true });
  if (layout.isGuess) {
    const problem = `cannot tell whether ${layout.cells.slice(0, 5).map(show).join(", ")} is a header.`;
    throw lineError(path, layout.line, `${problem} Set header: true or header: false.`);
  }
  const format = layout.separator === "\t" && layout.cells.length > 1 ? "tsv" : "csv";
  const published = findPublished(file, layout, lines);
  if (!published) return { format, layout, sample, batches: batches() };

  const { mend, ...known } = published;
  const { cells } = known.layout;
  const mended = (rows: Row[]): Row[] => (mend ? rows.map(({ line, cells }) => ({ line, cells: mend(cells) })) : rows);
  async function* mendedBatches(): TraceRows["batches"] {
    for await (const rows of batches(mend ? Number.POSITIVE_INFINITY : cells.length)) yield mended(rows);
  }
  return { ...known, format, sample: mended(sample), batches: mendedBatches() };
}
