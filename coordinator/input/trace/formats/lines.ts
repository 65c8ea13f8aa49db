import type { Row } from "../../text/table.js";
import type { TextStream } from "../../text/text-stream.js";
import type { TraceRows } from "../model/source.js";

/** Gives a line's cells, nothing for a line that is no request, or what is wrong with it. */
export type LineReader = (text: string) => string[] | undefined | string;

/**
 * The rows of a format with one request to a line. A reader gets each line that is not blank, trimmed. One is started
 * for the sample, and another for the whole file.
 */
export function rowsOfLines(
  stream: TextStream,
  headings: string[],
  startReader: () => LineReader,
  onOdd: (line: number, problem: string) => void,
): Pick<TraceRows, "layout" | "sample" | "batches"> {
  function* rows(lines: string[], firstLine: number, read: LineReader, isSample: boolean): Generator<Row> {
    for (let i = 0; i < lines.length; i++) {
      const text = lines[i]!.trim();
      const cells = text === "" ? undefined : read(text);
      if (typeof cells === "object") yield { line: firstLine + i, cells };
      else if (cells !== undefined && !isSample) onOdd(firstLine + i, cells);
    }
  }
  async function* batches(): TraceRows["batches"] {
    const read = startReader();
    let firstLine = 1;
    for await (const piece of stream.pieces) {
      const lines = piece.split("\n");
      yield rows(lines, firstLine, read, false);
      firstLine += lines.length - 1;
    }
  }
  const sample = [...rows(stream.head.split("\n"), 1, startReader(), true)];
  return { layout: fixedLayout(headings, sample[0]?.line), sample, batches: batches() };
}

/** That of a format whose columns have names without a header. */
export function fixedLayout(headings: string[], line = 1): TraceRows["layout"] {
  return { separator: " ", line, cells: headings, isHeader: true, isGuess: false, titleLines: 0 };
}
