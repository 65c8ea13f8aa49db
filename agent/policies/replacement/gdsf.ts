import { defineReplacement, type Replacement, type StoreView } from "../../contracts/replacement.js";
import { grown, NO_DOUBLES } from "../../tables/columns.js";
import { SlotOrder } from "../../tables/slot-order.js";

/** What a miss costs. Any constant gives the same order but for rounding, and this one rounds as libCacheSim does. */
const COST = 1e6;

class Gdsf implements Replacement {
  private readonly order = new SlotOrder();
  private uses = NO_DOUBLES;
  /** The highest priority that has been evicted: the paper's Clock. */
  private age = 0;

  constructor(private readonly store: StoreView) {}

  inserted(slot: number): void {
    if (slot >= this.uses.length) this.uses = grown(this.uses, slot);
    this.uses[slot] = 0;
    this.use(slot);
  }

  hit(slot: number): void {
    this.order.remove(slot);
    this.use(slot);
  }

  victim(): number {
    return this.order.lowest;
  }

  nextVictim(slot: number): number {
    return this.order.above(slot);
  }

  removed(slot: number, evicted: boolean): void {
    // An entry that was pinned may have fallen behind the age.
    if (evicted) this.age = Math.max(this.age, this.order.keyAt(slot));
    this.order.remove(slot);
  }

  private use(slot: number): void {
    this.order.add(slot, this.age + (++this.uses[slot]! * COST) / this.store.weightOf(slot));
  }
}

/** Cherkasova, "Improving WWW Proxies Performance with Greedy-Dual-Size-Frequency Caching Policy". */
export const gdsf = defineReplacement({
  name: "gdsf",
  summary:
    "Greedy-Dual-Size-Frequency: evicts the entry with the lowest `uses / size + age`, so in a store sized in bytes it prefers small Data.",
  stateClasses: [Gdsf],
  create: (_, store) => new Gdsf(store),
});
