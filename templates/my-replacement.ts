// A replacement policy decides which entry a full store gives up.
//
//   cachefed run scenario.yaml --plugin my-replacement.ts --set isps.A.cache.replacement=my-replacement
//   node --test my-replacement.test.mjs

import { defineReplacement, type Replacement } from "cachefed";

/** Each store has an instance of its own, and knows its entries by slots: small numbers that it uses again. */
class LeastRecent implements Replacement {
  /** A Set keeps the order of adding. */
  private readonly slots = new Set<number>();

  inserted(slot: number): void {
    this.slots.add(slot);
  }

  hit(slot: number): void {
    this.slots.delete(slot);
    this.slots.add(slot);
  }

  victim(): number {
    const [oldest] = this.slots;
    return oldest!;
  }

  removed(slot: number): void {
    this.slots.delete(slot);
  }
}

export const myReplacement = defineReplacement({
  name: "my-replacement",
  summary: "Gives up the least recently used entry.",
  // Checkpoints can save state that lies in the fields of these classes.
  stateClasses: [LeastRecent],
  // It is also given its parameters and its store, which knows each slot's name and size.
  create: () => new LeastRecent(),
});
