import { z } from "zod";
import { defineReplacement, type Replacement } from "../../contracts/replacement.js";
import { grown, NO_BYTES } from "../../tables/columns.js";
import { SlotList } from "../../tables/slot-list.js";

/** The ring is a list that starts at the hand. */
class SecondChance implements Replacement {
  private hits = NO_BYTES;

  constructor(
    private readonly mostHits: number,
    private readonly ring: SlotList,
  ) {}

  inserted(slot: number): void {
    if (slot >= this.hits.length) this.hits = grown(this.hits, slot);
    this.hits[slot] = 0;
    this.ring.push(slot);
  }

  hit(slot: number): void {
    if (this.hits[slot]! < this.mostHits) this.hits[slot]!++;
  }

  victim(): number {
    const { ring, hits } = this;
    for (; hits[ring.oldest]! > 0; ring.renew(ring.oldest)) hits[ring.oldest]!--;
    return ring.oldest;
  }

  likelyVictim(): number {
    return this.ring.oldest;
  }

  removed(slot: number): void {
    this.ring.remove(slot);
  }
}

/** Corbató, "A Paging Experiment with the Multics System". */
export const clock = defineReplacement({
  name: "clock",
  summary: "Evicts the oldest entry, but each hit buys an entry another round.",
  parameters: z.object({
    bits: z.int().min(1).max(8).default(1).describe("The width of the counter of each entry's hits"),
  }),
  stateClasses: [SecondChance],
  create: ({ bits }, store) => new SecondChance(2 ** bits - 1, new SlotList(store.links)),
});
