import { InputError } from "../../../shared/base/errors.js";
import type { TraceFormat, TraceOptions } from "../../../shared/scenario/trace.js";
import type { TextStream } from "../text/text-stream.js";
import type { Instant } from "./instant.js";

export type TraceColumn = keyof NonNullable<TraceOptions["columns"]>;

/** A request as its file gives it. Text that the file lacks is empty. */
export interface TraceRequest {
  line: number;
  object: string;
  router: string;
  client: string;
  /** Present exactly when the source has `times`. */
  time: Instant | undefined;
  /** A whole number above zero, or else `NO_SIZE`. */
  sizeBytes: number;
}

export const NO_SIZE = -1;

/** How a trace writes its times: as dates, as times of day, or as numbers of a unit. */
export type TimeKind = { type: "dates" } | { type: "clock" } | { type: "numbers"; unitNs: number };

/** A trace in any format, being read. */
export interface TraceSource {
  format: TraceFormat;
  /** What the file has and the user did not ignore, each with where it comes from. */
  columns: Partial<Record<TraceColumn, string>>;
  /** Absent where times are missing, ignored or not wanted. */
  times: TimeKind | undefined;
  /** In the file's order. A request is checked only once it is taken. */
  batches: AsyncIterable<Iterable<TraceRequest>>;
}

/** What each format's reader is given. */
export interface TraceFile {
  path: string;
  stream: TextStream;
  options: TraceOptions;
  wantsTimes: boolean;
  note(line: string): void;
}

/** The file's times could mean two things, and only a key of the scenario can say which. */
export class AmbiguousTimesError extends InputError {
  constructor(path: string, line: number, problem: string) {
    super(`${path}:${line}: ${problem}`);
  }
}
