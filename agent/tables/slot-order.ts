import { mix32 } from "../../shared/maths/random.js";
import { grown, NO_DOUBLES, NO_WORDS } from "./columns.js";
import { NONE } from "./record-pool.js";

// A slot is three words. The first two are also the sides of a parent.
const LOWER = 0;
const HIGHER = 1;
const PARENT = 2;

/**
 * Slots in order of a key, and those of equal keys in the order of their adding. It is a treap, whose priorities are
 * hashes of the slots: unlike a heap, it can also be walked in order. Operations take logarithmic time.
 */
export class SlotOrder {
  /** -1 when there are no slots. */
  lowest = NONE;
  private root = NONE;
  private words = NO_WORDS;
  private keys = NO_DOUBLES;

  /** Adds a slot that is not in the order. */
  add(slot: number, key: number): void {
    if (slot >= this.keys.length) this.keys = grown(this.keys, slot);
    if (3 * slot + PARENT >= this.words.length) this.words = grown(this.words, 3 * slot + PARENT);
    const { words, keys } = this;
    keys[slot] = key;
    words[3 * slot + LOWER] = NONE;
    words[3 * slot + HIGHER] = NONE;
    if (this.lowest === NONE || key < keys[this.lowest]!) this.lowest = slot;
    let parent = NONE;
    let side = LOWER;
    for (let at = this.root; at !== NONE; at = words[3 * at + side]!) {
      parent = at;
      side = key < keys[at]! ? LOWER : HIGHER;
    }
    this.attach(slot, parent, side);
    while (slot !== this.root && mix32(slot) > mix32(this.parentOf(slot))) this.lift(slot);
  }

  remove(slot: number): void {
    const { words } = this;
    if (slot === this.lowest) this.lowest = this.above(slot);
    for (;;) {
      const lower = words[3 * slot + LOWER]!;
      const higher = words[3 * slot + HIGHER]!;
      if (lower === NONE || higher === NONE) {
        this.attach(lower === NONE ? higher : lower, this.parentOf(slot), this.sideOf(slot));
        return;
      }
      this.lift(mix32(lower) > mix32(higher) ? lower : higher);
    }
  }

  keyAt(slot: number): number {
    return this.keys[slot]!;
  }

  /** The neighbour towards the highest, or -1. */
  above(slot: number): number {
    const { words } = this;
    let at = words[3 * slot + HIGHER]!;
    if (at !== NONE) {
      while (words[3 * at + LOWER] !== NONE) at = words[3 * at + LOWER]!;
      return at;
    }
    for (at = slot; this.sideOf(at) === HIGHER; ) at = this.parentOf(at);
    return this.parentOf(at);
  }

  private parentOf(slot: number): number {
    return this.words[3 * slot + PARENT]!;
  }

  private sideOf(slot: number): number {
    return slot !== this.root && this.words[3 * this.parentOf(slot) + HIGHER] === slot ? HIGHER : LOWER;
  }

  private attach(child: number, parent: number, side: number): void {
    if (parent === NONE) this.root = child;
    else this.words[3 * parent + side] = child;
    if (child !== NONE) this.words[3 * child + PARENT] = parent;
  }

  /** Rotates a slot above its parent. */
  private lift(slot: number): void {
    const parent = this.parentOf(slot);
    const side = this.sideOf(slot);
    this.attach(slot, this.parentOf(parent), this.sideOf(parent));
    this.attach(this.words[3 * slot + 1 - side]!, parent, side);
    this.attach(parent, slot, 1 - side);
  }
}
