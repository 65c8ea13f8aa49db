import { KeyError } from "../../../shared/base/errors.js";
import type { TraceFile, TraceRequest } from "./source.js";

/** The requests of a format with one to a line. `read` gets each line that is not blank, trimmed, and may skip it. */
export async function* readLines(
  { stream }: TraceFile,
  read: (text: string, line: number) => TraceRequest | undefined,
): AsyncGenerator<Iterable<TraceRequest>> {
  let firstLine = 1;
  function* requests(lines: string[], start: number): Generator<TraceRequest> {
    for (let i = 0; i < lines.length; i++) {
      const text = lines[i]!.trim();
      const request = text === "" ? undefined : read(text, start + i);
      if (request) yield request;
    }
  }
  for await (const piece of stream.pieces) {
    const lines = piece.split("\n");
    yield requests(lines, firstLine);
    firstLine += lines.length - 1;
  }
}

/** A format with fixed fields has no columns to choose among. */
export function refuseMapping({ path, options }: TraceFile, format: string): void {
  for (const [column, choice] of Object.entries(options.columns ?? {})) {
    if (choice === undefined || choice === "none") continue;
    const remedy = "Only none applies here; if the file is a table, set format: csv.";
    throw new KeyError(["columns", column], `${path} is ${format}, which has no columns to choose. ${remedy}`);
  }
}
