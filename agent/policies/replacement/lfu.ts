import { defineReplacement, type Replacement } from "../../contracts/replacement.js";
import { CountOrder } from "../../tables/count-order.js";

export class Lfu implements Replacement {
  protected readonly order = new CountOrder();

  inserted(slot: number): void {
    this.order.add(slot, 1);
  }

  hit(slot: number): void {
    this.order.increment(slot);
  }

  victim(): number {
    return this.order.lowest;
  }

  nextVictim(slot: number): number {
    return this.order.above(slot);
  }

  removed(slot: number): void {
    this.order.remove(slot);
  }
}

/** In-Cache-LFU in Breslau, Cao, Fan, Phillips and Shenker, "Web Caching and Zipf-like Distributions". */
export const lfu = defineReplacement({
  name: "lfu",
  summary: "Evicts the entry with the fewest hits since it was stored; of equals, the least recently used.",
  stateClasses: [Lfu],
  create: () => new Lfu(),
});
