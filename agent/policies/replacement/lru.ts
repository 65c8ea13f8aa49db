import { defineReplacement } from "../../contracts/replacement.js";
import { Fifo } from "./fifo.js";

class Lru extends Fifo {
  override hit(slot: number): void {
    this.renew(slot);
  }
}

export const lru = defineReplacement({
  name: "lru",
  summary: "Evicts the least recently used entry.",
  stateClasses: [Lru],
  create: (_, store) => new Lru(store.links),
});
