import { InputError } from "../../../../shared/base/errors.js";
import { formatCount, plural } from "../../../../shared/base/units.js";
import type { TraceFormat, TraceOptions } from "../../../../shared/scenario/trace.js";

const DEFAULT_ODD_SHARE = 0.05;
/** By default so many pass in any log, as one line cut off is a large share of a short one. */
const FEW_ODD_LINES = 10;
const MOST_REASONS_LISTED = 6;
const MOST_REASONS = 1000;

export const CUT_QUERY = "no query logged";

/** Counts what was left out of a trace, or not taken at its word, over all its files. */
export class Omissions {
  /** Lines that were read, whatever became of them. */
  sound = 0;
  filtered = 0;
  /** Parts of objects: those whose range the trace gives, and the others. */
  readonly parts = { known: 0, unknown: 0 };
  /** The trace's format, which tells whose log it is. */
  format: TraceFormat | undefined;
  private odd = 0;
  private firstOdd = "";
  private empty = 0;
  private firstEmpty = "";
  private readonly uncacheable = new Map<string, number>();

  constructor(
    private readonly name: string,
    private readonly options: TraceOptions,
  ) {}

  /** Hears of the lines of a file that cannot be read. */
  oddLinesOf(path: string): (line: number, problem: string) => void {
    return (line, problem) => this.addOdd(`${path}:${line}: ${problem}`);
  }

  /** `fault` starts with the file and the line. */
  addOdd(fault: string): void {
    if (this.odd++ === 0) this.firstOdd = fault;
  }

  /** An entry of a log that asks for nothing. */
  addEmpty(path: string, line: number): void {
    if (this.empty++ === 0) this.firstEmpty = `${path}:${line}`;
  }

  addUncacheable(reason: string, requests: number): void {
    const { uncacheable } = this;
    const key = uncacheable.has(reason) || uncacheable.size < MOST_REASONS ? reason : "other";
    uncacheable.set(key, (uncacheable.get(key) ?? 0) + requests);
  }

  noRequests(): InputError {
    if (this.filtered > 0)
      return new InputError(`${this.name}: "where" leaves no request of this trace. Check its values.`);
    if (this.uncacheable.has(CUT_QUERY))
      return new InputError(
        `${this.name}: no cache could serve any request of this trace (${this.reasons()}). Remove uncacheable: skip.`,
      );
    if (this.uncacheable.size > 0)
      return new InputError(
        `${this.name}: no cache could serve any request of this trace (${this.reasons()}). To treat them all as cacheable, set columns: { method: none, status: none }.`,
      );
    return new InputError(
      this.firstOdd || `${this.name}: this trace holds no requests. Check that it was saved in full.`,
    );
  }

  /** Refuses a trace with too many odd lines, and tells the rest. */
  finish(note: (line: string) => void): void {
    const { name, odd, options, parts } = this;
    const share = odd / (odd + this.sound);
    const mostShare = options.maxOddLines ?? DEFAULT_ODD_SHARE;
    if (share > mostShare && (options.maxOddLines !== undefined || odd > FEW_ODD_LINES)) {
      const count = `${formatCount(odd)} of ${plural(odd + this.sound, "line")} cannot be read, which is more than ${percent(mostShare)}.`;
      throw new InputError(
        `${this.firstOdd} In all ${count} Check the format, give the server's own as logFormat, or raise maxOddLines.`,
      );
    }
    if (odd > 0)
      note(`${name}: skipped ${plural(odd, "unreadable line")} (${percent(share)}). The first is ${this.firstOdd}`);
    if (this.empty > 0)
      note(`${this.firstEmpty}: skipped ${plural(this.empty, "entry", "entries")} with no HTTP request.`);
    if (this.filtered > 0)
      note(`${name}: "where" left out ${formatCount(this.filtered)} of ${plural(this.sound, "line")}.`);
    if (this.uncacheable.size > 0) {
      const count = [...this.uncacheable.values()].reduce((sum, each) => sum + each);
      const fate =
        options.uncacheable === "skip"
          ? "They are left out."
          : "They go to the origin every time, and are not stored; uncacheable: skip leaves them out.";
      note(`${name}: assumed that no cache could serve ${plural(count, "request")} (${this.reasons()}). ${fate}`);
    }
    if (this.uncacheable.has(CUT_QUERY)) {
      const cut = `${plural(this.uncacheable.get(CUT_QUERY)!, "request")} whose URL ends at its "?"`;
      const remedy = 'Squid logs the query only with "strip_query_terms off" in squid.conf.';
      note(
        `${name}: has ${cut}. Their objects cannot be told apart, so they never hit, which understates the hits. ${remedy}`,
      );
    }
    if (parts.known > 0)
      note(
        `${name}: took each byte range as an object of its own, in ${plural(parts.known, "request")} for a part of an object.`,
      );
    if (parts.unknown > 0) {
      const assumption =
        "The trace has no ranges, so parts of one object with the same size are taken to be the same. That can overstate the hits, and the bytes from the origin can be several times off.";
      note(
        `${name}: ${plural(parts.unknown, "request")} got a part of an object (206). ${assumption} ${this.howToLogRanges}`,
      );
    }
  }

  private get howToLogRanges(): string {
    if (this.format === "squid-log")
      return `Add "%{Content-Range}<h" to Squid's logformat, and give that as logFormat.`;
    if (this.format !== "access-log") return "Log the answers' Content-Range, and name it in columns.range.";
    return `Add "$sent_http_content_range" to nginx's log_format, or "%{Content-Range}o" to Apache's or varnishncsa's, and give that as logFormat.`;
  }

  private reasons(): string {
    const commonest = [...this.uncacheable].sort(([, a], [, b]) => b - a);
    const listed = commonest.slice(0, MOST_REASONS_LISTED).map(([reason, count]) => `${reason}: ${formatCount(count)}`);
    return listed.join(", ") + (commonest.length > MOST_REASONS_LISTED ? " and more" : "");
  }
}

function percent(share: number): string {
  return `${Number((100 * share).toPrecision(2))}%`;
}
