import { grown, NO_DOUBLES, NO_WORDS } from "./columns.js";
import { NONE } from "./record-pool.js";

// A slot is three words: its neighbours, and the run of slots that share its count.
const BELOW = 0;
const ABOVE = 1;
const RUN = 2;

/**
 * Slots in order of a count, and those of equal count in order of their last change. Counting one up takes constant
 * time, as in Shah, Mitra and Matani, "An O(1) algorithm for implementing the LFU cache eviction scheme".
 */
export class CountOrder {
  /** -1 when there are no slots. */
  lowest = NONE;
  private words = NO_WORDS;
  private runCounts = NO_DOUBLES;
  /** Each run's last slot. Free runs are chained through it. */
  private runEnds = NO_WORDS;
  private runLimit = 0;
  private freeRun = NONE;

  /** Adds a slot that is not in the order. It takes a step for each distinct count up to its own. */
  add(slot: number, count: number): void {
    if (3 * slot + RUN >= this.words.length) this.words = grown(this.words, 3 * slot + RUN);
    this.place(slot, count, NONE);
  }

  increment(slot: number): void {
    const run = this.words[3 * slot + RUN]!;
    const count = this.runCounts[run]! + 1;
    const end = this.runEnds[run]!;
    const below = end === slot ? this.words[3 * slot + BELOW]! : end;
    this.remove(slot);
    this.place(slot, count, below);
  }

  remove(slot: number): void {
    const { words } = this;
    const below = words[3 * slot + BELOW]!;
    const run = words[3 * slot + RUN]!;
    this.join(below, words[3 * slot + ABOVE]!);
    if (this.runEnds[run] !== slot) return;
    if (below !== NONE && words[3 * below + RUN] === run) this.runEnds[run] = below;
    else {
      this.runEnds[run] = this.freeRun;
      this.freeRun = run;
    }
  }

  countAt(slot: number): number {
    return this.runCounts[this.words[3 * slot + RUN]!]!;
  }

  /** The neighbour towards the highest, or -1. */
  above(slot: number): number {
    return this.words[3 * slot + ABOVE]!;
  }

  /** Links the slot in as the last of its count. The search begins above `start`, which ends a lower run or is -1. */
  private place(slot: number, count: number, start: number): void {
    const { words } = this;
    let below = start;
    let above = below === NONE ? this.lowest : this.above(below);
    while (above !== NONE && this.countAt(above) <= count) {
      below = this.runEnds[words[3 * above + RUN]!]!;
      above = this.above(below);
    }
    const run = below !== NONE && this.countAt(below) === count ? words[3 * below + RUN]! : this.openRun(count);
    words[3 * slot + RUN] = run;
    this.runEnds[run] = slot;
    this.join(below, slot);
    this.join(slot, above);
  }

  private join(below: number, above: number): void {
    if (below === NONE) this.lowest = above;
    else this.words[3 * below + ABOVE] = above;
    if (above !== NONE) this.words[3 * above + BELOW] = below;
  }

  private openRun(count: number): number {
    let run = this.freeRun;
    if (run !== NONE) this.freeRun = this.runEnds[run]!;
    else {
      run = this.runLimit++;
      if (run === this.runEnds.length) {
        this.runEnds = grown(this.runEnds, run);
        this.runCounts = grown(this.runCounts, run);
      }
    }
    this.runCounts[run] = count;
    return run;
  }
}
