import { isUncacheable } from "../../../shared/plan/names.js";
import type { RouterCounts } from "../../../shared/results/tally.js";
import type { Named } from "../../contracts/placement.js";
import type { Replacement, StoreView } from "../../contracts/replacement.js";
import type { Scheme, SchemeStore } from "../../contracts/scheme.js";
import { verdict, wrongResult } from "../../contracts/verdicts.js";
import { NEEDS_ALL_BYTES } from "../../engine/flags.js";
import { Packet } from "../../engine/packet.js";
import { isTooShort } from "../../engine/sizes.js";
import type { Arena } from "../../tables/arena.js";
import { grown, NO_BYTES, NO_DOUBLES, NO_WORDS } from "../../tables/columns.js";
import { NameTable } from "../../tables/name-table.js";
import { NONE } from "../../tables/record-pool.js";
import type { SlotLinks } from "../../tables/slot-list.js";
import { type Counting, countAt } from "./counters.js";

/** What a store needs of its router. */
export interface StoreOwner extends Counting {
  readonly index: number;
  readonly counts: RouterCounts;
  readonly nowNs: number;
  readonly scheme?: Pick<Scheme, "onStoreChanged" | "onStoreUsed"> | undefined;
  random(): number;
}

export interface StoreOptions {
  capacity: number;
  countsBytes: boolean;
  /** How long an entry may answer Interests, if not for ever. */
  freshnessNs: number | undefined;
  arena?: Arena;
}

/** Makes stores of another class, which do more than store. */
export interface StoreMaker {
  make(...given: ConstructorParameters<typeof ContentStore>): ContentStore;
}

/** The same number, but a whole one in the form that V8 keeps inside an object. Any other is a pointer to follow. */
function unboxed(amount: number): number {
  return amount === (amount | 0) ? amount | 0 : amount;
}

/** A router's cache of Data packets, sized in packets or in bytes. */
export class ContentStore implements StoreView, SchemeStore {
  readonly names: NameTable;
  private readonly policy: Replacement;
  capacity: number;
  used = 0;
  readonly countsBytes: boolean;
  private readonly freshnessNs: number | undefined;
  /** The slot that was last filled or hit, to which a policy is likely to link the next. */
  lastSlot = NONE;
  // Each column stays empty until it is needed. While all entries have one size, that is kept once.
  private commonSizeBytes = NONE;
  private sizes = NO_DOUBLES;
  private staleAtNs = NO_DOUBLES;
  /** The first nonce of the request that fetched the entry from the origin. A slot may keep that of an earlier entry. */
  private fetchers = NO_WORDS;
  private pins = NO_BYTES;
  private pinnedWeight = 0;

  constructor(
    options: StoreOptions,
    createPolicy: (store: StoreView) => Replacement,
    private readonly owner: StoreOwner,
  ) {
    this.names = new NameTable(options.arena);
    this.capacity = unboxed(options.capacity);
    this.countsBytes = options.countsBytes;
    this.freshnessNs = options.freshnessNs;
    this.policy = createPolicy(this);
    this.expect(options.capacity);
  }

  get routerIndex(): number {
    return this.owner.index;
  }

  get links(): SlotLinks {
    return this.names;
  }

  /** The slot of the Data that answers the Interest, or -1. */
  lookUp(interest: Packet): number {
    let slot = this.names.find(interest.name, interest.nameHash);
    if (slot !== NONE && (this.isStale(slot) || this.isShorterThan(slot, interest))) {
      this.dropSlot(slot);
      slot = NONE;
    }
    if (slot === NONE) this.policy.missed?.(interest.name);
    else {
      this.policy.hit(slot);
      this.lastSlot = slot;
    }
    return slot;
  }

  /** Stores the Data, and says whether it did. `measured` says whether this counts in the results. */
  insert(data: Packet, measured: boolean): boolean {
    const present = this.names.find(data.name, data.nameHash);
    return present === NONE ? this.add(data, measured) : this.renew(present, data, measured);
  }

  private add(data: Packet, measured: boolean): boolean {
    const { names, policy } = this;
    const weight = this.countsBytes ? Math.max(1, data.sizeBytes) : 1;
    if (weight > this.capacity - this.pinnedWeight) return false;
    if (policy.admit !== undefined && !verdict("a replacement's admit", policy.admit(data.name, weight))) return false;
    const slot =
      this.used + weight > this.capacity ? this.makeRoom(data, weight, measured) : names.add(data.name, data.nameHash);
    if (data.sizeBytes !== this.commonSizeBytes) this.recordSize(slot, data.sizeBytes);
    this.refresh(slot);
    this.used += weight;
    this.lastSlot = slot;
    policy.inserted(slot);
    if (measured) this.owner.counts.inserts++;
    this.owner.scheme?.onStoreChanged?.(data.name, true);
    return true;
  }

  /** Notes that the origin sent the entry that was last stored, for the request with this first nonce. */
  noteFetcher(firstNonce: number): void {
    const { lastSlot } = this;
    if (lastSlot >= this.fetchers.length) this.fetchers = grown(this.fetchers, lastSlot);
    this.fetchers[lastSlot] = firstNonce;
  }

  wasFetchedFor(slot: number, firstNonce: number): boolean {
    return slot < this.fetchers.length && this.fetchers[slot] === firstNonce;
  }

  put({ name, sizeBytes }: Pick<Named, "name" | "sizeBytes">): void {
    if (this.owner.isMeasuring) this.owner.counts.suggestions++;
    if (isUncacheable(name)) return;
    const data = new Packet();
    data.name = name;
    data.sizeBytes = sizeBytes;
    if (this.insert(data, this.owner.isMeasuring)) this.owner.scheme?.onStoreUsed?.(name);
  }

  has(name: number): boolean {
    const slot = this.names.find(name);
    return slot !== NONE && !this.isStale(slot);
  }

  drop(name: number): void {
    const slot = this.names.find(name);
    if (slot !== NONE) this.dropSlot(slot);
  }

  setPinned(name: number, pinned: boolean): void {
    const slot = this.names.find(name);
    if (slot === NONE || this.isPinned(slot) === pinned) return;
    if (slot >= this.pins.length) this.pins = grown(this.pins, slot);
    this.pins[slot] = Number(pinned);
    this.pinnedWeight += pinned ? this.weightOf(slot) : -this.weightOf(slot);
  }

  unpinAll(): void {
    this.pins = NO_BYTES;
    this.pinnedWeight = 0;
  }

  /** Nothing may be pinned. */
  resize(capacity: number): void {
    this.capacity = unboxed(capacity);
    this.expect(capacity);
    while (this.used > capacity) this.dropSlot(this.victim());
  }

  /** Empties this store into another, its victims first, so that the other keeps what this one valued most. */
  pourInto(other: ContentStore): void {
    const data = new Packet();
    const entries = this.names.size;
    while (this.names.size > 0) {
      const slot = this.victim();
      data.name = this.nameAt(slot);
      data.sizeBytes = this.sizeBytesAt(slot);
      const isStored = other.insert(data, false);
      if (isStored && this.freshnessNs !== undefined)
        other.staleAtNs[other.names.find(data.name)] = this.staleAtNs[slot]!;
      this.remove(slot);
    }
    if (this.owner.isMeasuring) this.owner.counts.removals += entries - other.names.size;
  }

  entries(): { name: number; sizeBytes: number }[] {
    const slots = Array.from({ length: this.names.slotLimit }, (_, slot) => slot).filter(
      (slot) => this.nameAt(slot) !== NONE,
    );
    return slots.map((slot) => ({ name: this.nameAt(slot), sizeBytes: this.sizeBytesAt(slot) }));
  }

  ranking(): { name: number; weight: number; sizeBytes: number }[] {
    const entries: { name: number; weight: number; sizeBytes: number }[] = [];
    this.visitRanking((name, weight, sizeBytes) => entries.push({ name, weight, sizeBytes }));
    return entries;
  }

  visitRanking(visit: (name: number, weight: number, sizeBytes: number, isPinned: boolean) => void): void {
    const slots = new Int32Array(this.names.size);
    let place = slots.length;
    for (let slot = place > 0 ? this.policy.victim() : NONE; slot !== NONE; slot = this.nextVictim(slot))
      slots[--place] = slot;
    for (; place < slots.length; place++) {
      const slot = slots[place]!;
      visit(this.nameAt(slot), this.weightOf(slot), this.sizeBytesAt(slot), this.isPinned(slot));
    }
  }

  sizeBytesAt(slot: number): number {
    return this.commonSizeBytes === NONE ? this.sizes[slot]! : this.commonSizeBytes;
  }

  nameAt(slot: number): number {
    return this.names.nameAt(slot);
  }

  weightOf(slot: number): number {
    return this.countsBytes ? Math.max(1, this.sizeBytesAt(slot)) : 1;
  }

  random(): number {
    return this.owner.random();
  }

  count(counter: string, amount = 1): void {
    countAt(this.owner, counter, amount);
  }

  /** A guess at the entry that the next Data will evict, or -1. It changes nothing. */
  likelyVictim(): number {
    const slot = this.countsBytes || this.used === this.capacity ? (this.policy.likelyVictim?.() ?? NONE) : NONE;
    return slot >= 0 && slot < this.names.slotLimit ? slot : NONE;
  }

  /** For `ReadAhead`: what its fields lead to. */
  touch(): number {
    return this.names.size ^ (this.policy.likelyVictim?.() ?? 0) ^ this.pinnedWeight;
  }

  private expect(capacity: number): void {
    if (!this.countsBytes) this.names.expectedSize = Math.min(capacity, 2 ** 30) | 0;
  }

  /** Data has come for an entry. It replaces one that is shorter, and this says whether it did. */
  private renew(slot: number, data: Packet, measured: boolean): boolean {
    this.refresh(slot);
    if (!this.isShorterThan(slot, data)) return false;
    const wasPinned = this.isPinned(slot);
    this.setPinned(data.name, false);
    this.dropSlot(slot);
    const isStored = this.add(data, measured);
    this.setPinned(data.name, wasPinned);
    return isStored;
  }

  private isShorterThan(slot: number, { sizeBytes, flags }: Packet): boolean {
    return (flags & NEEDS_ALL_BYTES) !== 0 && isTooShort(this.sizeBytesAt(slot), sizeBytes, flags);
  }

  /** Evicts until the Data fits, and gives it the slot of the last victim. */
  private makeRoom(data: Packet, weight: number, measured: boolean): number {
    for (;;) {
      const slot = this.victim();
      this.giveUp(slot, true);
      if (measured) this.owner.counts.evictions++;
      if (this.used + weight <= this.capacity) {
        this.names.replace(slot, data.name, data.nameHash);
        return slot;
      }
      this.names.delete(slot);
    }
  }

  private victim(): number {
    let slot = this.policy.victim();
    while (this.isPinned(slot)) slot = this.nextVictim(slot);
    return slot;
  }

  private nextVictim(slot: number): number {
    if (!this.policy.nextVictim) throw new Error("The scheme needs a replacement policy that can rank its entries.");
    const next = this.policy.nextVictim(slot);
    if (next === NONE || this.names.holds(next)) return next;
    throw wrongResult("a replacement's nextVictim", "the slot of an entry, or -1", next);
  }

  private dropSlot(slot: number): void {
    if (this.isPinned(slot)) return;
    this.remove(slot);
    if (this.owner.isMeasuring) this.owner.counts.removals++;
  }

  private remove(slot: number): void {
    this.giveUp(slot, false);
    this.names.delete(slot);
  }

  /** Takes the entry from the policy and from the weight. Its name is the caller's to take. */
  protected giveUp(slot: number, evicted: boolean): void {
    if (!this.names.holds(slot)) {
      throw new Error(`The replacement policy gave up slot ${slot}, which holds no entry.`);
    }
    this.policy.removed(slot, evicted);
    this.used -= this.weightOf(slot);
    this.owner.scheme?.onStoreChanged?.(this.nameAt(slot), false);
  }

  private isPinned(slot: number): boolean {
    return slot < this.pins.length && this.pins[slot] === 1;
  }

  private isStale(slot: number): boolean {
    return this.freshnessNs !== undefined && this.staleAtNs[slot]! <= this.owner.nowNs;
  }

  /** As in NDN, the freshness period starts again in every store that Data reaches. */
  private refresh(slot: number): void {
    if (this.freshnessNs === undefined) return;
    if (slot >= this.staleAtNs.length) this.staleAtNs = grown(this.staleAtNs, slot);
    this.staleAtNs[slot] = this.owner.nowNs + this.freshnessNs;
  }

  private recordSize(slot: number, sizeBytes: number): void {
    if (this.sizes.length === 0) {
      if (this.names.size === 1) {
        this.commonSizeBytes = unboxed(sizeBytes);
        return;
      }
      this.sizes = grown(this.sizes, this.names.slotLimit).fill(this.commonSizeBytes);
      this.commonSizeBytes = NONE;
    }
    if (slot >= this.sizes.length) this.sizes = grown(this.sizes, slot);
    this.sizes[slot] = sizeBytes;
  }
}
