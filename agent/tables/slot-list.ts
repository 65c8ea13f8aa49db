import { grown, NO_WORDS } from "./columns.js";
import { NONE } from "./record-pool.js";

/** A doubly linked list of slots, from the oldest to the newest. Every operation takes constant time. */
export class SlotList {
  /** -1 when the list is empty. */
  oldest = NONE;
  newest = NONE;
  /** For each slot, its older and then its newer neighbour. */
  private links = NO_WORDS;

  /** Adds a slot that is not in the list, as the newest. */
  push(slot: number): void {
    if (2 * slot >= this.links.length) this.links = grown(this.links, 2 * slot);
    const { links, newest } = this;
    links[2 * slot] = newest;
    links[2 * slot + 1] = NONE;
    if (newest === NONE) this.oldest = slot;
    else links[2 * newest + 1] = slot;
    this.newest = slot;
  }

  remove(slot: number): void {
    const { links } = this;
    const older = links[2 * slot]!;
    const newer = links[2 * slot + 1]!;
    if (older === NONE) this.oldest = newer;
    else links[2 * older + 1] = newer;
    if (newer === NONE) this.newest = older;
    else links[2 * newer] = older;
  }

  /** Makes a slot of the list the newest. */
  renew(slot: number): void {
    if (slot === this.newest) return;
    this.remove(slot);
    this.push(slot);
  }

  /** The neighbour towards the newest, or -1. */
  newerThan(slot: number): number {
    return this.links[2 * slot + 1]!;
  }
}
