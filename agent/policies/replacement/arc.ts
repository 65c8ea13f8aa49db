import { defineReplacement, type Replacement, type StoreView } from "../../contracts/replacement.js";
import { NameQueue } from "../../tables/name-queue.js";
import { Segment } from "./segment.js";

/** The names are the paper's: T1 holds what was used once, T2 the rest, and B1 and B2 remember their victims. */
class Arc implements Replacement {
  private readonly t1: Segment;
  private readonly t2: Segment;
  private readonly b1 = new NameQueue();
  private readonly b2 = new NameQueue();
  /** The weight that T1 should have: the paper's p. */
  private target = 0;
  /** The ghost list that knew the Data for which room is being made. */
  private returningFrom: NameQueue | undefined = undefined;

  constructor(private readonly store: StoreView) {
    this.t1 = new Segment(store);
    this.t2 = new Segment(store);
  }

  // The paper adapts on a miss, which there always stores. Here placement may decline, so it waits for the Data.
  admit(name: number, weight: number): boolean {
    const { b1, b2 } = this;
    const b1Weight = b1.weight;
    const b2Weight = b2.weight;
    this.returningFrom = b1.delete(name) ? b1 : b2.delete(name) ? b2 : undefined;
    if (this.returningFrom === b1) this.target += weight * Math.max(1, b2Weight / b1Weight);
    if (this.returningFrom === b2) this.target -= weight * Math.max(1, b1Weight / b2Weight);
    this.target = Math.max(0, Math.min(this.target, this.store.capacity));
    return true;
  }

  inserted(slot: number): void {
    const { t1, t2, b1, b2, store } = this;
    (this.returningFrom === undefined ? t1 : t2).push(slot);
    this.returningFrom = undefined;
    // Case IV, as the two bounds that it keeps. In that form it also holds for bytes, and after removals.
    b1.trimTo(store.capacity - t1.weight);
    b2.trimTo(2 * store.capacity - t1.weight - t2.weight - b1.weight);
  }

  hit(slot: number): void {
    (this.t1.has(slot) ? this.t1 : this.t2).moveTo(this.t2, slot);
  }

  victim(): number {
    const { t1, t2, target } = this;
    const overTarget = t1.weight > target || (t1.weight === target && this.returningFrom === this.b2);
    return ((t1.weight > 0 && overTarget) || t2.weight === 0 ? t1 : t2).oldest;
  }

  removed(slot: number, evicted: boolean): void {
    const usedOnce = this.t1.has(slot);
    (usedOnce ? this.t1 : this.t2).remove(slot);
    if (evicted) (usedOnce ? this.b1 : this.b2).push(this.store.nameAt(slot), this.store.weightOf(slot));
  }
}

/** Megiddo and Modha, "ARC: A Self-Tuning, Low Overhead Replacement Cache". */
export const arc = defineReplacement({
  name: "arc",
  summary:
    "Adaptive replacement: divides the store between recent and frequent Data, by which evicted names are asked for again.",
  stateClasses: [Arc],
  create: (_, store) => new Arc(store),
});
