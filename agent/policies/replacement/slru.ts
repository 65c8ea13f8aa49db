import { z } from "zod";
import { defineReplacement, type Replacement, type StoreView } from "../../contracts/replacement.js";
import { Segment } from "./segment.js";

export class Slru implements Replacement {
  private readonly probationary: Segment;
  private readonly protected: Segment;

  constructor(
    private readonly protectedShare: number,
    protected readonly store: StoreView,
  ) {
    this.probationary = new Segment(store);
    this.protected = new Segment(store);
  }

  inserted(slot: number): void {
    this.probationary.push(slot);
  }

  hit(slot: number): void {
    this.segmentOf(slot).moveTo(this.protected, slot);
    this.demoteExcess();
  }

  victim(): number {
    // The store may have shrunk since the last hit.
    this.demoteExcess();
    return (this.probationary.weight > 0 ? this.probationary : this.protected).oldest;
  }

  removed(slot: number): void {
    this.segmentOf(slot).remove(slot);
  }

  /** What the two segments divide between them. */
  protected get capacity(): number {
    return this.store.capacity;
  }

  private segmentOf(slot: number): Segment {
    return this.protected.has(slot) ? this.protected : this.probationary;
  }

  private demoteExcess(): void {
    const limit = this.protectedShare * this.capacity;
    while (this.protected.weight > limit) this.protected.moveTo(this.probationary, this.protected.oldest);
  }
}

/** Karedla, Love and Wherry, "Caching Strategies to Improve Disk System Performance". */
export const slru = defineReplacement({
  name: "slru",
  summary: "Segmented LRU: a hit moves an entry to a protected segment, and unprotected entries are evicted first.",
  parameters: z.object({
    protectedShare: z
      .number()
      .min(0)
      .max(1)
      .default(0.8)
      .describe("The largest share of the store that protected entries may take"),
  }),
  stateClasses: [Slru],
  create: ({ protectedShare }, store) => new Slru(protectedShare, store),
});
