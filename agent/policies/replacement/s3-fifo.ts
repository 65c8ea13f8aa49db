import { z } from "zod";
import { defineReplacement, type Replacement, type StoreView } from "../../contracts/replacement.js";
import { grown, NO_BYTES } from "../../tables/columns.js";
import { NameQueue } from "../../tables/name-queue.js";
import { Segment } from "./segment.js";

/** The paper's counters have two bits. */
const MOST_HITS = 3;

const parameters = z.object({
  smallShare: z.number().gt(0).lt(1).default(0.1).describe("The small queue's share of the store"),
  ghostShare: z.number().min(0).default(0.9).describe("How much evicted Data is remembered, as a share of the store"),
  promoteAfter: z.int().min(1).max(MOST_HITS).default(2).describe("How many hits move an entry to the main queue"),
});

class S3Fifo implements Replacement {
  private readonly small: Segment;
  private readonly main: Segment;
  private readonly ghost = new NameQueue();
  private hits = NO_BYTES;
  /** Whether the ghost queue knew the Data for which room is being made. */
  private returning = false;

  constructor(
    private readonly settings: z.output<typeof parameters>,
    private readonly store: StoreView,
  ) {
    this.small = new Segment(store);
    this.main = new Segment(store);
  }

  // Looked up now, because making room may push the name out of the ghost queue.
  admit(name: number): boolean {
    this.returning = this.ghost.delete(name);
    return true;
  }

  inserted(slot: number): void {
    if (slot >= this.hits.length) this.hits = grown(this.hits, slot);
    this.hits[slot] = 0;
    (this.returning ? this.main : this.small).push(slot);
  }

  hit(slot: number): void {
    if (this.hits[slot]! < MOST_HITS) this.hits[slot]!++;
  }

  victim(): number {
    const { small, main, hits, settings } = this;
    const { capacity } = this.store;
    if (main.weight <= capacity - Math.max(Math.min(1, capacity), Math.floor(settings.smallShare * capacity))) {
      while (small.weight > 0) {
        const slot = small.oldest;
        if (hits[slot]! < settings.promoteAfter) return slot;
        hits[slot] = 0;
        small.moveTo(main, slot);
      }
    }
    while (hits[main.oldest]! > 0) {
      hits[main.oldest]!--;
      main.moveTo(main, main.oldest);
    }
    return main.oldest;
  }

  removed(slot: number, evicted: boolean): void {
    const { store, ghost } = this;
    const inSmall = this.small.has(slot);
    (inSmall ? this.small : this.main).remove(slot);
    if (inSmall && evicted) {
      ghost.push(store.nameAt(slot), store.weightOf(slot));
      ghost.trimTo(this.settings.ghostShare * store.capacity);
    }
  }
}

/** Yang, Zhang, Qiu, Yue and Rashmi, "FIFO Queues are All You Need for Cache Eviction". */
export const s3Fifo = defineReplacement({
  name: "s3-fifo",
  summary: "New Data enters a small queue, and moves on to the main queue only after `promoteAfter` hits.",
  parameters,
  stateClasses: [S3Fifo],
  create: (settings, store) => new S3Fifo(settings, store),
});
