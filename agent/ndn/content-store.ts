import type { RouterCounts } from "../../shared/report.js";
import type { Packet } from "../engine/packet.js";
import type { Replacement, StoreView } from "../replacement/replacement.js";
import { grown, NO_DOUBLES } from "../tables/columns.js";
import { NameTable } from "../tables/name-table.js";
import { NONE } from "../tables/record-pool.js";

/** What a store needs of its router. */
export interface StoreOwner {
  readonly counts: RouterCounts;
  random(): number;
}

/** A router's cache of Data packets, sized in packets or in bytes. */
export class ContentStore implements StoreView {
  used = 0;
  readonly names = new NameTable();
  private readonly policy: Replacement;
  /** While all entries have one size, it is kept once, and `sizes` stays empty. */
  private commonSizeBytes = NONE;
  private sizes = NO_DOUBLES;

  constructor(
    readonly capacity: number,
    private readonly countsBytes: boolean,
    createPolicy: (store: StoreView) => Replacement,
    private readonly owner: StoreOwner,
  ) {
    this.policy = createPolicy(this);
  }

  /** The slot of the Data that answers the Interest, or -1. */
  lookUp(interest: Packet): number {
    const slot = this.names.find(interest.name);
    if (slot === NONE) this.policy.missed?.(interest.name);
    else this.policy.hit(slot);
    return slot;
  }

  /** Stores the Data, unless it is there already or cannot fit. `measured` says whether this counts in the results. */
  insert(data: Packet, measured: boolean): void {
    const { names, policy } = this;
    const weight = this.countsBytes ? Math.max(1, data.sizeBytes) : 1;
    if (weight > this.capacity || names.find(data.name) !== NONE) return;
    if (policy.admit !== undefined && !policy.admit(data.name, weight)) return;
    while (this.used + weight > this.capacity) {
      this.remove(policy.victim(), true);
      if (measured) this.owner.counts.evictions++;
    }
    const slot = names.add(data.name);
    if (data.sizeBytes !== this.commonSizeBytes) this.recordSize(slot, data.sizeBytes);
    this.used += weight;
    policy.inserted(slot);
    if (measured) this.owner.counts.inserts++;
  }

  remove(slot: number, evicted: boolean): void {
    if (this.names.nameAt(slot) === NONE) {
      throw new Error(`The replacement policy gave up slot ${slot}, which holds no entry.`);
    }
    this.policy.removed(slot, evicted);
    this.used -= this.weightOf(slot);
    this.names.delete(slot);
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

  private recordSize(slot: number, sizeBytes: number): void {
    if (this.sizes.length === 0) {
      if (this.names.size === 1) {
        this.commonSizeBytes = sizeBytes;
        return;
      }
      this.sizes = grown(this.sizes, this.names.slotLimit).fill(this.commonSizeBytes);
      this.commonSizeBytes = NONE;
    }
    if (slot >= this.sizes.length) this.sizes = grown(this.sizes, slot);
    this.sizes[slot] = sizeBytes;
  }
}
