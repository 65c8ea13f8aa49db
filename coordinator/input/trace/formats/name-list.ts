import { plural } from "../../../../shared/base/units.js";
import { show } from "../../../../shared/scenario/fields.js";
import { isComment, unquote } from "../../text/rows.js";
import type { TextStream } from "../../text/text-stream.js";
import type { TraceFile, TraceRows } from "../model/source.js";
import { type LineReader, rowsOfLines } from "./lines.js";

/** A trace with one object's name on each line. */
export function readNameList({ path, options, note, omissions }: TraceFile, stream: TextStream): TraceRows {
  // The traces of the LIRS paper are block numbers, among which a star marks a checkpoint.
  const hasMarks = /^\d/.test(stream.head) && !/[^\d\s*]/.test(stream.head);
  let [comments, marks] = [0, 0];
  function startReader(): LineReader {
    comments = marks = 0;
    return (text) => {
      if (hasMarks && text === "*") return void marks++;
      if (!isComment(text)) return unquote(text) === "" ? undefined : [unquote(text)];
      comments++;
      return undefined;
    };
  }
  const rows = rowsOfLines(stream, ["line"], startReader, omissions.oddLinesOf(path));
  // Any text passes for a list of names, so the user is shown what was made of it.
  const first = rows.sample[0]?.cells[0];
  if (first && !options.format) note(`${path}: read as one name per line, the first being ${show(first)}.`);
  async function* batches(): TraceRows["batches"] {
    yield* rows.batches;
    if (marks > 0) note(`${path}: skipped ${plural(marks, "line")} with only a * among the numbers.`);
    if (comments > 0)
      note(`${path}: skipped ${plural(comments, "comment")}. Put quotes around a name that starts with #.`);
  }
  return { format: "names", ...rows, batches: batches(), columns: { object: 1 } };
}
