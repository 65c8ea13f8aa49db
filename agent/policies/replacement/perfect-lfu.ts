import { defineReplacement, type StoreView } from "../../contracts/replacement.js";
import { NameCounts } from "../../tables/name-counts.js";
import { Lfu } from "./lfu.js";

class PerfectLfu extends Lfu {
  /** Up to date only for names that are not stored: an entry is counted in `order` until it goes. */
  private readonly interests = new NameCounts();

  constructor(private readonly store: StoreView) {
    super();
  }

  missed(name: number): void {
    this.interests.increment(name);
  }

  admit(name: number, weight: number): boolean {
    const { store, order } = this;
    const count = this.interests.countOf(name);
    // Large Data has several victims, and must be a match for each.
    let excess = store.used + weight - store.capacity;
    for (let slot = order.lowest; excess > 0; slot = order.above(slot)) {
      if (count < order.countAt(slot)) return false;
      excess -= store.weightOf(slot);
    }
    return true;
  }

  override inserted(slot: number): void {
    this.order.add(slot, this.interests.countOf(this.store.nameAt(slot)));
  }

  override removed(slot: number): void {
    this.interests.set(this.store.nameAt(slot), this.order.countAt(slot));
    super.removed(slot);
  }
}

/** Perfect-LFU in Breslau, Cao, Fan, Phillips and Shenker, "Web Caching and Zipf-like Distributions". */
export const perfectLfu = defineReplacement({
  name: "perfect-lfu",
  summary:
    "Evicts the entry with the fewest Interests ever, misses included, and refuses Data that has had fewer still.",
  stateClasses: [PerfectLfu],
  create: (_, store) => new PerfectLfu(store),
});
