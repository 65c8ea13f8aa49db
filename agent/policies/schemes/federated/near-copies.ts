import type { Named } from "../../../contracts/placement.js";
import type { SchemeStore } from "../../../contracts/scheme.js";

/** The counts are halved after so many requests for each packet that fits, so that they follow the demand. */
const MEMORY_PER_PACKET = 50;

/** Copies of the names that are asked for most at one router, whatever their homes. They take a part of its store. */
export class NearCopies {
  /** Each with its weight, in the order in which they are next challenged. */
  private readonly copies = new Map<number, number>();
  private weight = 0;
  private readonly counts = new Map<number, number>();
  private requests = 0;
  /** The weight of the Data that room has just been made for. */
  private arriving = 0;

  /** `room` is in the store's unit, and `packets` is about how many that is. */
  constructor(
    private readonly store: SchemeStore,
    private readonly room: number,
    private readonly packets: number,
  ) {}

  count(name: number): void {
    const { counts } = this;
    counts.set(name, this.countOf(name) + 1);
    if (++this.requests < MEMORY_PER_PACKET * this.packets) return;
    this.requests = 0;
    for (const [each, count] of counts) {
      if (count > 1) counts.set(each, count >> 1);
      else counts.delete(each);
    }
  }

  /** Whether to store the Data. Where there is no room, it must be asked for more often than the next copies in turn. */
  makeRoomFor({ name, sizeBytes }: Named): boolean {
    const count = this.countOf(name);
    const weight = this.weightOf(sizeBytes);
    if (count < 2 || weight > this.room || this.copies.has(name)) return false;
    while (this.weight + weight > this.room) {
      const [rival, rivalWeight] = this.copies.entries().next().value!;
      if (this.countOf(rival) < count) this.store.drop(rival);
      else {
        this.copies.delete(rival);
        this.copies.set(rival, rivalWeight);
        return false;
      }
    }
    this.arriving = weight;
    return true;
  }

  onStoreChanged(name: number, isHeld: boolean): void {
    this.weight += isHeld ? this.arriving : -(this.copies.get(name) ?? 0);
    if (isHeld) this.copies.set(name, this.arriving);
    else this.copies.delete(name);
  }

  dropAll(): void {
    for (const name of this.copies.keys()) this.store.drop(name);
  }

  private countOf(name: number): number {
    return this.counts.get(name) ?? 0;
  }

  private weightOf(sizeBytes: number): number {
    return this.store.countsBytes ? Math.max(1, sizeBytes) : 1;
  }
}
