import { grown, NO_DOUBLES } from "../../../tables/columns.js";
import { CountOrder } from "../../../tables/count-order.js";
import { NameTable } from "../../../tables/name-table.js";
import { NONE } from "../../../tables/record-pool.js";

/** Objects, and a size and a count for each. */
export interface Counts {
  objects: number[];
  sizesBytes: number[];
  counts: number[];
}

/**
 * The paper's popularity estimator, in constant time. A new object starts at 1, and takes the place of the lowest
 * counter; among equals, of the one that was updated least recently.
 */
export class PopularityCounters {
  private readonly objects = new NameTable();
  private readonly order = new CountOrder();
  private sizesBytes = NO_DOUBLES;

  /** `mostCounters` is 1 or more. */
  count(object: number, sizeBytes: number, mostCounters: number): void {
    const { objects, order } = this;
    let slot = objects.find(object);
    if (slot !== NONE) {
      order.increment(slot);
      this.enlarge(object, sizeBytes);
      return;
    }
    while (objects.size >= mostCounters) {
      objects.delete(order.lowest);
      order.remove(order.lowest);
    }
    slot = objects.add(object);
    order.add(slot, 1);
    if (slot >= this.sizesBytes.length) this.sizesBytes = grown(this.sizesBytes, slot);
    this.sizesBytes[slot] = sizeBytes;
  }

  /** Notes that the object, if it has a counter, is at least this large. */
  enlarge(object: number, sizeBytes: number): void {
    const slot = this.objects.find(object);
    if (slot !== NONE) this.sizesBytes[slot] = Math.max(this.sizesBytes[slot]!, sizeBytes);
  }

  /** From the lowest counter up. */
  read(): Counts {
    const read: Counts = { objects: [], sizesBytes: [], counts: [] };
    for (let slot = this.order.lowest; slot !== NONE; slot = this.order.above(slot)) {
      read.objects.push(this.objects.nameAt(slot));
      read.sizesBytes.push(this.sizesBytes[slot]!);
      read.counts.push(this.order.countAt(slot));
    }
    return read;
  }
}
