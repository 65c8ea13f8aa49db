import { plural } from "../../../shared/base/units.js";
import { show } from "../../../shared/scenario/fields.js";
import { isComment, unquote } from "../text/rows.js";
import { readLines, refuseMapping } from "./lines.js";
import { NO_SIZE, type TraceFile, type TraceSource } from "./source.js";

/** A trace with one object's name on each line. */
export function readNameList(file: TraceFile): TraceSource {
  refuseMapping(file, "a list of names");
  // Any text passes for a list of names, so the user is shown what was made of it.
  let hasShownName = file.options.format !== undefined;
  let comments = 0;
  async function* batches(): TraceSource["batches"] {
    yield* readLines(file, (text, line) => {
      if (isComment(text)) {
        comments++;
        return undefined;
      }
      const object = unquote(text);
      if (object === "") return undefined;
      if (!hasShownName) file.note(`${file.path}: read as one name per line, the first being ${show(object)}.`);
      hasShownName = true;
      return { line, object, router: "", client: "", time: undefined, sizeBytes: NO_SIZE };
    });
    if (comments === 0) return;
    file.note(`${file.path}: skipped ${plural(comments, "comment")}. Put quotes around a name that starts with #.`);
  }
  return { format: "names", columns: { object: "line" }, times: undefined, batches: batches() };
}
