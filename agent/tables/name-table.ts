import { grown, NO_DOUBLES, NO_WORDS } from "./columns.js";
import { hashName } from "./name-hash.js";
import { NONE } from "./record-pool.js";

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
  private mask = 1;
  private end = 0;
  private free = NONE;

  /** The name's slot, or -1. */
  find(name: number, hash = hashName(name)): number {
    let slot = this.buckets[hash & this.mask]!;
    while (slot !== NONE && this.names[2 * slot] !== name) slot = this.words[4 * slot + NEXT]!;
    return slot;
  }

  /** Adds a name that is not in the table, and returns its slot. */
  add(name: number, hash = hashName(name)): number {
    let slot = this.free;
    if (slot !== NONE) this.free = this.words[4 * slot + NEXT]!;
    else {
      if (2 * this.end === this.names.length) this.grow();
      slot = this.end++;
    }
    this.fill(slot, name, hash);
    this.size++;
    return slot;
  }

  delete(slot: number): void {
    this.unlink(slot);
    this.names[2 * slot] = NONE;
    this.words[4 * slot + NEXT] = this.free;
    this.free = slot;
    this.size--;
  }

  /** Gives a slot that is in use to a name that is not in the table, as `delete` and then `add` would. */
  replace(slot: number, name: number, hash: number): void {
    this.unlink(slot);
    this.fill(slot, name, hash);
  }

  /** The name in a slot, or -1 if the slot is free. */
  nameAt(slot: number): number {
    return this.names[2 * slot] ?? NONE;
  }

  /** Every slot in use is below this. */
  get slotLimit(): number {
    return this.end;
  }

  private fill(slot: number, name: number, hash: number): void {
    this.names[2 * slot] = name;
    this.words[4 * slot + HASH] = hash;
    this.link(slot, hash);
  }

  private unlink(slot: number): void {
    const { words, buckets } = this;
    const bucket = words[4 * slot + HASH]! & this.mask;
    const next = words[4 * slot + NEXT]!;
    let before = buckets[bucket]!;
    if (before === slot) buckets[bucket] = next;
    else {
      while (words[4 * before + NEXT] !== slot) before = words[4 * before + NEXT]!;
      words[4 * before + NEXT] = next;
    }
  }

  private link(slot: number, hash: number): void {
    const bucket = hash & this.mask;
    this.words[4 * slot + NEXT] = this.buckets[bucket]!;
    this.buckets[bucket] = slot;
  }

  /** Called only when no slot is free. */
  private grow(): void {
    this.words = grown(this.words, Math.max(31, this.words.length));
    this.names = new Float64Array(this.words.buffer);
    // An empty bucket is a miss that the processor can predict. Large tables save the memory instead.
    const slots = this.words.length / 4;
    this.buckets = new Int32Array(slots * (slots <= 32 ? 8 : slots <= 2 ** 16 ? 2 : 1)).fill(NONE);
    this.mask = this.buckets.length - 1;
    for (let slot = 0; slot < this.end; slot++) this.link(slot, this.words[4 * slot + HASH]!);
  }
}
