import { grown, NO_DOUBLES } from "../tables/columns.js";
import { CountOrder } from "../tables/count-order.js";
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

/** An entry expires one lifetime after its last request. Counts are kept in order, for when the highest goes. */
export class ExpiringSit implements Sit {
  private readonly objects = new NameTable();
  private readonly byCount = new CountOrder();
  private readonly byExpiry = new SlotList();
  private expiriesNs = NO_DOUBLES;

  constructor(private readonly lifetimeNs: number) {}

  get size(): number {
    return this.objects.size;
  }

  count(object: number, nowNs: number): void {
    let slot = this.find(object, nowNs);
    if (slot === NONE) {
      slot = this.objects.add(object);
      if (slot === this.expiriesNs.length) this.expiriesNs = grown(this.expiriesNs, slot);
      this.byCount.add(slot, 1);
      this.byExpiry.push(slot);
    } else {
      this.byCount.increment(slot);
      this.byExpiry.renew(slot);
    }
    this.expiriesNs[slot] = nowNs + this.lifetimeNs;
  }

  popularity(object: number, nowNs: number): number {
    const slot = this.find(object, nowNs);
    return slot === NONE ? 0 : this.byCount.countAt(slot) / this.byCount.countAt(this.byCount.highest);
  }

  private find(object: number, nowNs: number): number {
    const { byExpiry } = this;
    for (let slot = byExpiry.oldest; slot !== NONE && this.expiriesNs[slot]! <= nowNs; slot = byExpiry.oldest) {
      byExpiry.remove(slot);
      this.byCount.remove(slot);
      this.objects.delete(slot);
    }
    return this.objects.find(object);
  }
}
