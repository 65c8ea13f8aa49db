import { defineReplacement, type Replacement } from "../../contracts/replacement.js";
import { SlotList } from "../../tables/slot-list.js";

export class Fifo implements Replacement {
  protected readonly order = new SlotList();

  inserted(slot: number): void {
    this.order.push(slot);
  }

  hit(_slot: number): void {}

  victim(): number {
    return this.order.oldest;
  }

  nextVictim(slot: number): number {
    return this.order.newerThan(slot);
  }

  removed(slot: number): void {
    this.order.remove(slot);
  }
}

export const fifo = defineReplacement({
  name: "fifo",
  summary: "First in, first out.",
  stateClasses: [Fifo],
  create: () => new Fifo(),
});
