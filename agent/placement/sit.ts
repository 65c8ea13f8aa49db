import { grown, NO_DOUBLES, NO_WORDS } from "../tables/columns.js";
import { NameCounts } from "../tables/name-counts.js";
import { NameTable } from "../tables/name-table.js";
import { NONE } from "../tables/record-pool.js";
import { SlotList } from "../tables/slot-list.js";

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

// An entry is two doubles.
const COUNT = 0;
const EXPIRY_NS = 1;

/** An entry expires one lifetime after its last request. */
export class ExpiringSit implements Sit {
  private readonly objects = new NameTable();
  private readonly byExpiry = new SlotList();
  private entries = NO_DOUBLES;
  /** How many entries have each count, to find the highest when it expires. It falls no more steps than it rose. */
  private entriesByCount = NO_WORDS;
  private highest = 0;

  constructor(private readonly lifetimeNs: number) {}

  get size(): number {
    return this.objects.size;
  }

  count(object: number, nowNs: number): void {
    this.expire(nowNs);
    let slot = this.objects.find(object);
    let count = 0;
    if (slot === NONE) {
      slot = this.objects.add(object);
      if (2 * slot === this.entries.length) this.entries = grown(this.entries, 2 * slot);
      this.byExpiry.push(slot);
    } else {
      count = this.entries[2 * slot + COUNT]!;
      this.entriesByCount[count]!--;
      this.byExpiry.renew(slot);
    }
    if (++count >= this.entriesByCount.length) this.entriesByCount = grown(this.entriesByCount, count);
    this.entriesByCount[count]!++;
    this.highest = Math.max(this.highest, count);
    this.entries[2 * slot + COUNT] = count;
    this.entries[2 * slot + EXPIRY_NS] = nowNs + this.lifetimeNs;
  }

  popularity(object: number, nowNs: number): number {
    this.expire(nowNs);
    const slot = this.objects.find(object);
    return slot === NONE ? 0 : this.entries[2 * slot + COUNT]! / this.highest;
  }

  private expire(nowNs: number): void {
    const { byExpiry, entries, entriesByCount } = this;
    for (let slot = byExpiry.oldest; slot !== NONE && entries[2 * slot + EXPIRY_NS]! <= nowNs; slot = byExpiry.oldest) {
      byExpiry.remove(slot);
      this.objects.delete(slot);
      entriesByCount[entries[2 * slot + COUNT]!]!--;
      while (this.highest > 0 && entriesByCount[this.highest] === 0) this.highest--;
    }
  }
}
