import { defineReplacement, type Replacement, type StoreView } from "../../contracts/replacement.js";
import { grown, NO_WORDS } from "../../tables/columns.js";

class RandomReplacement implements Replacement {
  /** The entries without gaps between them, so that one draw finds one. */
  private slots = NO_WORDS;
  private positions = NO_WORDS;
  private size = 0;

  constructor(private readonly store: StoreView) {}

  inserted(slot: number): void {
    if (slot >= this.positions.length) {
      this.positions = grown(this.positions, slot);
      this.slots = grown(this.slots, slot);
    }
    this.put(slot, this.size++);
  }

  hit(): void {}

  victim(): number {
    return this.slots[Math.floor(this.store.random() * this.size)]!;
  }

  removed(slot: number): void {
    this.put(this.slots[--this.size]!, this.positions[slot]!);
  }

  private put(slot: number, position: number): void {
    this.slots[position] = slot;
    this.positions[slot] = position;
  }
}

/** RAND in Gelenbe, "A Unified Approach to the Evaluation of a Class of Replacement Algorithms". */
export const random = defineReplacement({
  name: "random",
  summary: "Evicts any entry with equal chance.",
  stateClasses: [RandomReplacement],
  create: (_, store) => new RandomReplacement(store),
});
