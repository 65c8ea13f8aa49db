import { InputError, KeyError } from "../../../shared/base/errors.js";
import type { TraceFormat, TraceOptions } from "../../../shared/scenario/trace.js";
import { findLayout, headingKey } from "../text/layout.js";
import { isComment } from "../text/rows.js";
import { openText } from "../text/text-stream.js";
import { isLogEntry, readAccessLog } from "./access-log.js";
import { wantedColumns } from "./headings.js";
import { readNameList } from "./name-list.js";
import type { TraceFile, TraceSource } from "./source.js";
import { readTableTrace } from "./table-trace.js";

const READERS: Record<TraceFormat, (file: TraceFile) => TraceSource> = {
  csv: readTableTrace,
  tsv: readTableTrace,
  names: readNameList,
  "access-log": readAccessLog,
};

const LINES_SNIFFED = 20;

/** What would otherwise pass for a list of names. */
const FOREIGN: [start: RegExp, kind: string][] = [
  [/^(?:\{\s*(?:"|$)|\[\s*(?:["{[]|$))/, "JSON"],
  [/^<[?!a-z]/i, "XML or a web page"],
  [/^version https:\/\/git-lfs/, "a Git LFS pointer"],
];

function detectFormat({ path, stream, options }: TraceFile): TraceFormat {
  const lines = stream.head
    .split("\n")
    .map((line) => line.trim())
    .filter((line) => line !== "" && !isComment(line))
    .slice(0, LINES_SNIFFED);
  if (lines.filter(isLogEntry).length * 2 >= Math.max(1, lines.length)) return "access-log";
  const kind = FOREIGN.find(([start]) => start.test(lines[0] ?? ""))?.[1];
  if (kind) {
    const remedy = "Give a table, an access log or a list of names; if it is one of those, set format.";
    throw new InputError(`${path}: this looks like ${kind}, not a trace. ${remedy}`);
  }
  if (options.header || Object.values(options.columns ?? {}).some((choice) => choice && choice !== "none"))
    return "csv";
  const headings = Object.values(wantedColumns()).map(({ names }) => names.map(headingKey));
  const layout = findLayout(path, stream.head, { headings, header: options.header });
  return layout.isHeader || layout.cells.length > 1 ? "csv" : "names";
}

/** Opens a trace in any format for as long as `use` takes. */
export async function withTrace<Result>(
  path: string,
  options: TraceOptions,
  reading: Pick<TraceFile, "wantsTimes" | "note">,
  use: (source: TraceSource) => Promise<Result>,
): Promise<Result> {
  if (options.columns?.object === "none") {
    throw new KeyError(["columns", "object"], "a request needs its object. Give that column's heading or number.");
  }
  const stream = await openText(path, reading.note);
  try {
    const file = { path, stream, options, ...reading };
    return await use(READERS[options.format ?? detectFormat(file)](file));
  } finally {
    await stream.close();
  }
}

export function noRequests(path: string): InputError {
  return new InputError(`${path}: this trace holds no requests. Check that it was saved in full.`);
}
