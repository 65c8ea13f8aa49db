import { grown, NO_DOUBLES, NO_WORDS } from "./columns.js";
import { hashName } from "./name-hash.js";
import { NONE } from "./record-pool.js";

// A slot is four words: the name takes two.
const HASH = 2;
const NEXT = 3;
const NO_BUCKETS = new Int32Array(1);

/**
 * A set of names that gives each a slot: a small whole number, its own until it is deleted and then used again.
 * What belongs to a name can so be kept in typed arrays, by slot.
 *
 * A bucket's low bits hold the first slot of its chain, plus one. Of its top eight bits, each name in the chain has
 * set one, so most searches for an absent name end without a look at the chain. The bits are cleared with the chain.
 */
export class NameTable {
  size = 0;
  private names = NO_DOUBLES;
  private words = NO_WORDS;
  private buckets: Int32Array = NO_BUCKETS;
  private bucketMask = 0;
  /** It takes from the eight bits when slots need more than 24. */
  private slotMask = 2 ** 24 - 1;
  private end = 0;
  private free = NONE;

  /** The name's slot, or -1. */
  find(name: number, hash = hashName(name)): number {
    const head = this.buckets[hash & this.bucketMask]!;
    if ((this.bitOf(hash) & ~head) !== 0) return NONE;
    let slot = (head & this.slotMask) - 1;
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
  replace(slot: number, name: number, hash = hashName(name)): void {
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

  private bitOf(hash: number): number {
    return (0x1000000 << (hash >>> 29)) & ~this.slotMask;
  }

  private fill(slot: number, name: number, hash: number): void {
    this.names[2 * slot] = name;
    this.words[4 * slot + HASH] = hash;
    this.link(slot, hash);
  }

  private link(slot: number, hash: number): void {
    const { buckets, slotMask } = this;
    const bucket = hash & this.bucketMask;
    const head = buckets[bucket]!;
    this.words[4 * slot + NEXT] = (head & slotMask) - 1;
    buckets[bucket] = (head & ~slotMask) | this.bitOf(hash) | (slot + 1);
  }

  private unlink(slot: number): void {
    const { words, buckets, slotMask } = this;
    const bucket = words[4 * slot + HASH]! & this.bucketMask;
    const next = words[4 * slot + NEXT]!;
    const head = buckets[bucket]!;
    let before = (head & slotMask) - 1;
    if (before === slot) buckets[bucket] = next === NONE ? 0 : (head & ~slotMask) | (next + 1);
    else {
      while (words[4 * before + NEXT] !== slot) before = words[4 * before + NEXT]!;
      words[4 * before + NEXT] = next;
    }
  }

  /** Called only when no slot is free. */
  private grow(): void {
    this.words = grown(this.words, Math.max(31, this.words.length));
    this.names = new Float64Array(this.words.buffer);
    // Two buckets a slot keep the chains short; large tables save the memory instead.
    const slots = this.words.length / 4;
    this.buckets = new Int32Array(slots <= 2 ** 16 ? 2 * slots : slots);
    this.bucketMask = this.buckets.length - 1;
    this.slotMask |= 2 * slots - 1;
    for (let slot = 0; slot < this.end; slot++) this.link(slot, this.words[4 * slot + HASH]!);
  }
}
