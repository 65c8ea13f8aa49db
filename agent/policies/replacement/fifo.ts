import { defineReplacement, type Replacement } from "../../contracts/replacement.js";
import { SlotList } from "../../tables/slot-list.js";

export class Fifo extends SlotList implements Replacement {
  inserted(slot: number): void {
    this.push(slot);
  }

  hit(_slot: number): void {}

  victim(): number {
    return this.oldest;
  }

  likelyVictim(): number {
    return this.oldest;
  }

  nextVictim(slot: number): number {
    return this.newerThan(slot);
  }

  removed(slot: number): void {
    this.remove(slot);
  }
}

export const fifo = defineReplacement({
  name: "fifo",
  summary: "Evicts the oldest entry.",
  stateClasses: [Fifo],
  create: (_, store) => new Fifo(store.links),
});
