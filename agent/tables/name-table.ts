import { grown, NO_DOUBLES, NO_WORDS } from "./columns.js";
import { NONE } from "./record-pool.js";

/** Hashes a whole number below 2^53. The high bits of the result are the good ones. */
export function hashName(name: number): number {
  return Math.imul((name | 0) + Math.imul((name * 2 ** -32) | 0, 0x85ebca6b), 0x9e3779b1);
}

// A slot is four words: the name takes two.
const HASH = 2;
const NEXT = 3;
const NO_BUCKETS = new Int32Array(2).fill(NONE);

/**
 * A set of names that gives each a slot: a small whole number, its own until it is deleted and then used again.
 * What belongs to a name can so be kept in typed arrays, by slot.
 */
export class NameTable {
  size = 0;
  private names = NO_DOUBLES;
  private words = NO_WORDS;
  private buckets: Int32Array = NO_BUCKETS;
  private shift = 31;
  private end = 0;
  private free = NONE;

  /** The name's slot, or -1. */
  find(name: number): number {
    let slot = this.buckets[hashName(name) >>> this.shift]!;
    while (slot !== NONE && this.names[2 * slot] !== name) slot = this.words[4 * slot + NEXT]!;
    return slot;
  }

  /** Adds a name that is not in the table, and returns its slot. */
  add(name: number): number {
    let slot = this.free;
    if (slot !== NONE) this.free = this.words[4 * slot + NEXT]!;
    else {
      if (2 * this.end === this.names.length) this.grow();
      slot = this.end++;
    }
    this.names[2 * slot] = name;
    this.words[4 * slot + HASH] = hashName(name);
    this.link(slot);
    this.size++;
    return slot;
  }

  delete(slot: number): void {
    const { words, buckets } = this;
    const bucket = words[4 * slot + HASH]! >>> this.shift;
    let before = buckets[bucket]!;
    if (before === slot) buckets[bucket] = words[4 * slot + NEXT]!;
    else {
      while (words[4 * before + NEXT] !== slot) before = words[4 * before + NEXT]!;
      words[4 * before + NEXT] = words[4 * slot + NEXT]!;
    }
    this.names[2 * slot] = NONE;
    words[4 * slot + NEXT] = this.free;
    this.free = slot;
    this.size--;
  }

  /** The name in a slot, or -1 if the slot is free. */
  nameAt(slot: number): number {
    return this.names[2 * slot] ?? NONE;
  }

  /** Every slot in use is below this. */
  get slotLimit(): number {
    return this.end;
  }

  private link(slot: number): void {
    const bucket = this.words[4 * slot + HASH]! >>> this.shift;
    this.words[4 * slot + NEXT] = this.buckets[bucket]!;
    this.buckets[bucket] = slot;
  }

  /** Called only when no slot is free. */
  private grow(): void {
    this.words = grown(this.words, Math.max(31, this.words.length));
    this.names = new Float64Array(this.words.buffer);
    // Two buckets a slot keep the chains short; large tables save the memory instead.
    const slots = this.words.length / 4;
    this.buckets = new Int32Array(slots <= 2 ** 16 ? 2 * slots : slots).fill(NONE);
    this.shift = Math.clz32(this.buckets.length) + 1;
    for (let slot = 0; slot < this.end; slot++) this.link(slot);
  }
}
