import { KeyError } from "../../../shared/base/errors.js";
import { formatCount, formatTime, MAX_TIME_NS, NS_PER_SECOND, plural } from "../../../shared/base/units.js";
import { show } from "../../../shared/scenario/fields.js";
import type { TraceOptions } from "../../../shared/scenario/trace.js";
import { lineError } from "../text/file-errors.js";
import { plainDigits } from "../text/numbers.js";
import { formatDate, parseClock, parseDate } from "./dates.js";
import { type Instant, instantOf, nsBetween } from "./model/instant.js";
import type { TimeKind, TraceRequest } from "./model/source.js";
import { Sorter } from "./sorter.js";
import type { Spool } from "./spool.js";

/** Gives each request its time in the run, and hands it to a spool in that order. */
export interface Schedule {
  add(request: TraceRequest, router: number, object: number): void;
  finish(): void;
  close?(): void;
}

const ZERO: Instant = { seconds: 0, ns: 0 };
const HALF_A_DAY_NS = 12 * 3600 * NS_PER_SECOND;
const TOO_LONG = "more than 104 days, the longest that a run can last";

/** Spaces requests evenly, in the file's order. */
export function scheduleByRate(name: string, rate: number, spool: Spool, note: (line: string) => void): Schedule {
  let latest: Instant | undefined;
  let lateRequests = 0;
  return {
    add({ time, sizeBytes }, router, object) {
      if (time && latest && nsBetween(latest, time) < 0) lateRequests++;
      else latest = time;
      const timeNs = Math.round((spool.requests * NS_PER_SECOND) / rate);
      if (!(timeNs <= MAX_TIME_NS)) {
        throw new KeyError(["rate"], `at this rate the trace takes ${TOO_LONG}. Raise it, or set requests.`);
      }
      spool.add(timeNs, router, object, sizeBytes);
    },
    finish() {
      if (lateRequests === 0) return;
      const problem = `is not in order of time: ${formatCount(lateRequests)} of ${plural(spool.requests, "request")} stand below a later one.`;
      note(
        `${name}: ${problem} rate keeps the file's order, which changes the hits. To have them sorted, replace rate with speed.`,
      );
    },
  };
}

function readOrigin({ timeOrigin, dateOrder }: TraceOptions, kind: TimeKind): Instant | undefined {
  if (timeOrigin === undefined || timeOrigin === "first") return undefined;
  const digits = plainDigits(timeOrigin, ".");
  if (kind.type === "numbers" && digits !== undefined) return instantOf(digits, kind.unitNs);
  const origin = kind.type === "clock" ? parseClock(timeOrigin) : parseDate(timeOrigin, dateOrder);
  if (origin) return origin;
  const like = { numbers: "a number or a date", dates: "a date such as 2024-03-01T00:00:00Z", clock: "a time of day" };
  throw new KeyError(["timeOrigin"], `expected first or ${like[kind.type]}, found ${show(timeOrigin)}.`);
}

/** Follows the file's own times. */
export class ScheduleByTime implements Schedule {
  private readonly sorter: Sorter;
  private readonly speed: number;
  private readonly origin: Instant | undefined;
  /** What the times in the sorter count from: the origin, or the first request's time where that is still unknown. */
  private base: Instant | undefined;
  private startsAtEarliest = false;
  private earliest = { time: ZERO, ns: Number.POSITIVE_INFINITY };
  private latestNs = Number.NEGATIVE_INFINITY;
  private lateRequests = 0;
  private mostLateNs = 0;
  private firstTooLate: Pick<TraceRequest, "path" | "line"> | undefined;

  constructor(
    private readonly name: string,
    private readonly options: TraceOptions,
    private readonly kind: TimeKind,
    private readonly spool: Spool,
    private readonly note: (line: string) => void,
  ) {
    this.sorter = new Sorter(spool.requestsByRouter.length);
    this.speed = options.speed ?? 1;
    this.origin = readOrigin(options, kind);
  }

  add({ path, line, time, sizeBytes }: TraceRequest, router: number, object: number): void {
    this.base ??= this.chooseBase(time!);
    const ns = nsBetween(this.base, time!);
    if (ns < this.earliest.ns) this.earliest = { time: time!, ns };
    if (ns < this.latestNs) {
      this.lateRequests++;
      this.mostLateNs = Math.max(this.mostLateNs, this.latestNs - ns);
    } else this.latestNs = ns;
    const problem = this.problemWith(ns);
    if (problem) throw lineError(path, line, problem);
    if (!this.firstTooLate && this.spanNs / this.speed > MAX_TIME_NS) this.firstTooLate = { path, line };
    this.sorter.add(ns, router, object, sizeBytes);
  }

  finish(): void {
    if (this.firstTooLate) throw lineError(this.firstTooLate.path, this.firstTooLate.line, this.tooLong());
    const startNs = this.startsAtEarliest ? this.earliest.ns : 0;
    this.sorter.finish((ns, router, object, sizeBytes) =>
      this.spool.add(Math.round((ns - startNs) / this.speed), router, object, sizeBytes),
    );
    if (this.lateRequests > 0) {
      const late = plural(this.lateRequests, "request");
      this.note(`${this.name}: sorted ${late} that came late in the file, by up to ${formatTime(this.mostLateNs)}.`);
    }
    if (this.startsAtEarliest && this.options.timeOrigin === undefined) {
      const { time } = this.earliest;
      const start = this.kind.type === "dates" ? formatDate(time) : `${time.seconds} s`;
      const remedy = "To keep several traces in step, give them the same timeOrigin.";
      this.note(`${this.name}: the run starts at the earliest request, ${start}. ${remedy}`);
    }
  }

  private chooseBase(first: Instant): Instant {
    if (this.origin) return this.origin;
    const isAbsolute = this.kind.type === "dates" || nsBetween(ZERO, first) > MAX_TIME_NS;
    this.startsAtEarliest = isAbsolute || this.options.timeOrigin === "first";
    return this.startsAtEarliest ? first : ZERO;
  }

  close(): void {
    this.sorter.close();
  }

  private get spanNs(): number {
    return this.latestNs - (this.startsAtEarliest ? this.earliest.ns : 0);
  }

  private tooLong(): string {
    const speed = `set speed: ${Math.ceil(this.spanNs / MAX_TIME_NS)} or more to compress its times`;
    return this.startsAtEarliest
      ? `with this time the trace spans ${TOO_LONG}. Check the time and timeUnit, or ${speed}.`
      : `this request would come after ${TOO_LONG}. Check timeUnit, set timeOrigin: first, or ${speed}.`;
  }

  private problemWith(ns: number): string | undefined {
    if (!this.startsAtEarliest && ns < 0) {
      return `this time is ${formatTime(-ns)} before the run starts. Set timeOrigin to first, or to an earlier time.`;
    }
    if (this.kind.type === "clock" && this.latestNs - ns > HALF_A_DAY_NS) {
      return "the time of day starts again here, as after midnight. Write the dates too.";
    }
    return undefined;
  }
}
