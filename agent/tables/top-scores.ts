import { grown, NO_DOUBLES, NO_WORDS } from "./columns.js";
import { NameTable } from "./name-table.js";
import { NONE } from "./record-pool.js";

/** A score for each name, and which names lead. To join the leaders a name must beat one, not only equal it. */
export class TopScores {
  private readonly names = new NameTable();
  private scores = NO_DOUBLES;
  /** The leaders' slots as a binary heap from index 1, the lowest score first. */
  private heap = NO_WORDS;
  private leaders = 0;
  /** Each slot's index in the heap, or 0. */
  private positions = NO_WORDS;

  get size(): number {
    return this.names.size;
  }

  leads(name: number): boolean {
    const slot = this.names.find(name);
    return slot !== NONE && this.positions[slot] !== 0;
  }

  /** Scores only rise, so a name that is not raised can never overtake a leader. `mostLeaders` is 1 or more. */
  raise(name: number, amount: number, mostLeaders: number): void {
    let slot = this.names.find(name);
    if (slot === NONE) slot = this.enter(name);
    const score = this.scores[slot]! + amount;
    this.scores[slot] = score;
    if (this.positions[slot] !== 0) this.sink(slot, this.positions[slot]!);
    else if (this.leaders < mostLeaders) this.append(slot);
    else if (score > this.scoreAt(1)) {
      this.positions[this.heap[1]!] = 0;
      this.sink(slot, 1);
    }
  }

  scaleAll(factor: number): void {
    for (let slot = 0; slot < this.names.slotLimit; slot++) this.scores[slot]! *= factor;
  }

  private enter(name: number): number {
    const slot = this.names.add(name);
    if (slot === this.scores.length) {
      this.scores = grown(this.scores, slot);
      this.positions = grown(this.positions, slot);
    }
    return slot;
  }

  private append(slot: number): void {
    let index = ++this.leaders;
    if (index >= this.heap.length) this.heap = grown(this.heap, index);
    for (; index > 1 && this.scoreAt(index >> 1) > this.scores[slot]!; index >>= 1)
      this.put(this.heap[index >> 1]!, index);
    this.put(slot, index);
  }

  private sink(slot: number, from: number): void {
    let index = from;
    for (let child = 2 * index; child <= this.leaders; child = 2 * index) {
      if (child < this.leaders && this.scoreAt(child + 1) < this.scoreAt(child)) child++;
      if (this.scoreAt(child) >= this.scores[slot]!) break;
      this.put(this.heap[child]!, index);
      index = child;
    }
    this.put(slot, index);
  }

  private scoreAt(index: number): number {
    return this.scores[this.heap[index]!]!;
  }

  private put(slot: number, index: number): void {
    this.heap[index] = slot;
    this.positions[slot] = index;
  }
}
