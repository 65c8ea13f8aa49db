import { InputError } from "../../../../shared/base/errors.js";
import type { ColumnRole, SizeMeaning, TraceFormat, TraceOptions } from "../../../../shared/scenario/trace.js";
import type { Layout, Row } from "../../text/rows.js";
import type { ColumnMapping } from "./headings.js";
import type { Instant } from "./instant.js";
import type { Omissions } from "./omissions.js";

/** A request as its file gives it. Text that the file lacks is empty. */
export interface TraceRequest {
  path: string;
  line: number;
  object: string;
  /** What tells a part of the object from its other parts; empty for the whole. */
  part: string;
  router: string;
  client: string;
  /** Present if the source has `times`. Otherwise it may be, and then only tells the order. */
  time: Instant | undefined;
  /** A whole number above zero, or else `NO_SIZE`. */
  sizeBytes: number;
  isCacheable: boolean;
  /** What the cache that wrote the trace says of it, such as `HIT`. */
  verdict: string;
  cacheControl: string;
  /** For `inspect`: its row, and the text that this has for each role. */
  row: Row;
  textsIn(row: Row): Partial<Record<ColumnRole, string>>;
  /** In a run's own record of requests: the id that the object had there. */
  id?: number | undefined;
}

export const NO_SIZE = -1;

/** How a trace writes its times: as dates, as times of day, or as numbers of a unit. */
export type TimeKind = { type: "dates" } | { type: "clock" } | { type: "numbers"; unitNs: number };

/** A trace in any format, being read. */
export interface TraceSource {
  format: TraceFormat;
  /** What the file has and the user did not ignore, each with where it comes from. */
  columns: Partial<Record<ColumnRole, string>>;
  unusedColumns: string[];
  layoutName: string | undefined;
  sizeOf: SizeMeaning;
  /** Absent where times are missing, ignored or not wanted. */
  times: TimeKind | undefined;
  /** That of the first row, if it can be read. It only tells the order. */
  firstTime: Instant | undefined;
  omissions: Omissions;
  /** In the file's order. A request is checked only once it is taken. */
  batches: AsyncIterable<Iterable<TraceRequest>>;
}

/** What each format's reader makes of a file: a table. */
export interface TraceRows {
  format: TraceFormat;
  layout: Layout;
  /** The first rows. */
  sample: Row[];
  batches: AsyncIterable<Iterable<Row>>;
  /** What the format says of them. The user's keys come first. */
  columns?: ColumnMapping;
  /** Which server or published trace has this layout, if it is a known one. */
  layoutName?: string | undefined;
  /** Headings that are only there in case later rows have them. */
  absentColumns?: string[];
  timeUnit?: TraceOptions["timeUnit"];
  elapsedUnit?: TraceOptions["timeUnit"];
  dateOrder?: TraceOptions["dateOrder"];
  sizeOf?: SizeMeaning | undefined;
  /** Whether a server wrote it, so that a few odd lines are to be expected. */
  isLog?: boolean;
}

/** What each format's reader is given. */
export interface TraceFile {
  path: string;
  omissions: Omissions;
  /** Is shown each request. */
  doubts: { add(request: TraceRequest): void };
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
