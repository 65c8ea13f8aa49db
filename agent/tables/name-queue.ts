import { grown, NO_DOUBLES } from "./columns.js";
import { NameTable } from "./name-table.js";
import { NONE } from "./record-pool.js";
import { SlotList } from "./slot-list.js";

/** Names without their Data, from the oldest to the newest, each with a weight: what papers call a ghost list. */
export class NameQueue {
  /** Of all names together. */
  weight = 0;
  private readonly names = new NameTable();
  private readonly order = new SlotList(this.names);
  private weights = NO_DOUBLES;

  /** The oldest name, or -1. */
  get oldest(): number {
    return this.names.nameAt(this.order.oldest);
  }

  has(name: number): boolean {
    return this.names.find(name) !== NONE;
  }

  /** Adds a name that is not in the queue, as the newest. */
  push(name: number, weight: number): void {
    const slot = this.names.add(name);
    if (slot === this.weights.length) this.weights = grown(this.weights, slot);
    this.weights[slot] = weight;
    this.weight += weight;
    this.order.push(slot);
  }

  /** False if the name was not in the queue. */
  delete(name: number): boolean {
    const slot = this.names.find(name);
    if (slot !== NONE) this.drop(slot);
    return slot !== NONE;
  }

  /** Forgets the oldest names until the rest weigh at most `limit`. */
  trimTo(limit: number): void {
    while (this.weight > limit && this.order.oldest !== NONE) this.drop(this.order.oldest);
  }

  private drop(slot: number): void {
    this.weight -= this.weights[slot]!;
    this.order.remove(slot);
    this.names.delete(slot);
  }
}
