import type { StoreView } from "../../contracts/replacement.js";
import { grown, NO_BYTES } from "../../tables/columns.js";
import { SlotList } from "../../tables/slot-list.js";

/** One part of a store that a policy divides: its entries from the oldest to the newest, and their weight. */
export class Segment {
  weight = 0;
  private readonly order: SlotList;
  private members = NO_BYTES;

  constructor(private readonly store: StoreView) {
    this.order = new SlotList(store.links);
  }

  /** -1 when the segment is empty. */
  get oldest(): number {
    return this.order.oldest;
  }

  /** -1 after the newest. */
  newerThan(slot: number): number {
    return this.order.newerThan(slot);
  }

  has(slot: number): boolean {
    return slot < this.members.length && this.members[slot] === 1;
  }

  push(slot: number): void {
    if (slot >= this.members.length) this.members = grown(this.members, slot);
    this.members[slot] = 1;
    this.weight += this.store.weightOf(slot);
    this.order.push(slot);
  }

  remove(slot: number): void {
    this.members[slot] = 0;
    this.weight -= this.store.weightOf(slot);
    this.order.remove(slot);
  }

  /** Makes an entry of this segment the newest of `target`, which may be this one. */
  moveTo(target: Segment, slot: number): void {
    if (target === this) this.order.renew(slot);
    else {
      this.remove(slot);
      target.push(slot);
    }
  }
}
