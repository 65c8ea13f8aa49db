import { grown, NO_DOUBLES } from "./columns.js";
import { NameTable } from "./name-table.js";
import { NONE } from "./record-pool.js";

/** A counter for each name that has been counted. */
export class NameCounts {
  private readonly names = new NameTable();
  private counts = NO_DOUBLES;

  get size(): number {
    return this.names.size;
  }

  countOf(name: number): number {
    const slot = this.names.find(name);
    return slot === NONE ? 0 : this.counts[slot]!;
  }

  /** Counts the name once more, and returns its count. */
  increment(name: number): number {
    const slot = this.slotFor(name);
    return ++this.counts[slot]!;
  }

  set(name: number, count: number): void {
    const slot = this.slotFor(name);
    this.counts[slot] = count;
  }

  private slotFor(name: number): number {
    let slot = this.names.find(name);
    if (slot === NONE) {
      slot = this.names.add(name);
      if (slot === this.counts.length) this.counts = grown(this.counts, slot);
    }
    return slot;
  }
}
