import { grown, NO_DOUBLES } from "../../tables/columns.js";
import { NameCounts } from "../../tables/name-counts.js";
import { RankedCounts } from "./ranked-counts.js";

/** PLbC's Statistical Information Table: how often a router has been asked for each object. */
export interface Sit {
  readonly size: number;
  count(object: number, nowNs: number): void;
  /** The object's count over the highest count; 0 if it has no entry. */
  popularity(object: number, nowNs: number): number;
}

/** Entries never expire, so the highest count never falls. */
export class LastingSit implements Sit {
  private readonly counts = new NameCounts();
  private highest = 1;

  get size(): number {
    return this.counts.size;
  }

  count(object: number): void {
    this.highest = Math.max(this.highest, this.counts.increment(object));
  }

  popularity(object: number): number {
    return this.counts.countOf(object) / this.highest;
  }
}

// A request in the log is three doubles.
const OBJECT = 0;
const COUNT = 1;
const EXPIRY_NS = 2;
const LOGGED = 3;

/**
 * An entry expires one lifetime after its last request. Requests are logged in order, each with the count that it
 * made, so an object's last is the one whose count it still has.
 */
export class ExpiringSit implements Sit {
  private readonly counts = new NameCounts();
  private log = NO_DOUBLES;
  private first = 0;
  private end = 0;
  /** Popularity is measured against the count at its rank. */
  readonly ranked = new RankedCounts();

  constructor(private readonly lifetimeNs: number) {}

  get size(): number {
    return this.counts.size;
  }

  count(object: number, nowNs: number): void {
    this.expire(nowNs);
    if (this.end + LOGGED > this.log.length) this.shortenLog();
    const count = this.counts.increment(object);
    this.ranked.raise(count);
    this.record(object, count, nowNs + this.lifetimeNs);
  }

  popularity(object: number, nowNs: number): number {
    this.expire(nowNs);
    return Math.min(1, this.counts.countOf(object) / this.ranked.countAtRank());
  }

  private expire(nowNs: number): void {
    const { log } = this;
    for (; this.first < this.end && log[this.first + EXPIRY_NS]! <= nowNs; this.first += LOGGED) {
      if (!this.isLast(this.first)) continue;
      this.counts.delete(log[this.first + OBJECT]!);
      this.ranked.remove(log[this.first + COUNT]!);
    }
  }

  /** Keeps each object's last request, and makes room for as many again. */
  private shortenLog(): void {
    const { log, first, end } = this;
    this.end = 0;
    for (let at = first; at < end; at += LOGGED) {
      if (this.isLast(at)) this.record(log[at + OBJECT]!, log[at + COUNT]!, log[at + EXPIRY_NS]!);
    }
    this.first = 0;
    if (2 * this.end + LOGGED > log.length) this.log = grown(log, 2 * this.end + LOGGED);
  }

  private record(object: number, count: number, expiryNs: number): void {
    const { log, end } = this;
    log[end + OBJECT] = object;
    log[end + COUNT] = count;
    log[end + EXPIRY_NS] = expiryNs;
    this.end += LOGGED;
  }

  private isLast(at: number): boolean {
    return this.counts.countOf(this.log[at + OBJECT]!) === this.log[at + COUNT];
  }
}
