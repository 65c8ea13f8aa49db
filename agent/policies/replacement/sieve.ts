import { defineReplacement, type Replacement } from "../../contracts/replacement.js";
import { grown, NO_BYTES } from "../../tables/columns.js";
import { NONE } from "../../tables/record-pool.js";
import { SlotList } from "../../tables/slot-list.js";

class Sieve implements Replacement {
  private visited = NO_BYTES;
  /** Moves from old entries to new ones. At -1 it starts again from the oldest. */
  private hand = NONE;

  constructor(private readonly order: SlotList) {}

  inserted(slot: number): void {
    if (slot >= this.visited.length) this.visited = grown(this.visited, slot);
    this.visited[slot] = 0;
    this.order.push(slot);
  }

  hit(slot: number): void {
    this.visited[slot] = 1;
  }

  victim(): number {
    for (; ; this.hand = this.order.newerThan(this.hand)) {
      if (this.hand === NONE) this.hand = this.order.oldest;
      if (this.visited[this.hand] === 0) return this.hand;
      this.visited[this.hand] = 0;
    }
  }

  likelyVictim(): number {
    return this.hand === NONE ? this.order.oldest : this.hand;
  }

  removed(slot: number): void {
    if (slot === this.hand) this.hand = this.order.newerThan(slot);
    this.order.remove(slot);
  }
}

/** Zhang, Yang, Yue, Vigfusson and Rashmi, "SIEVE is Simpler than LRU". */
export const sieve = defineReplacement({
  name: "sieve",
  summary: "A hand sweeps from old entries to new, and evicts the first with no hit since it last passed.",
  stateClasses: [Sieve],
  create: (_, store) => new Sieve(new SlotList(store.links)),
});
