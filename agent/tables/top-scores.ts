import { grown, NO_DOUBLES, NO_WORDS } from "./columns.js";
import { NameCounts } from "./name-counts.js";
import { NameTable } from "./name-table.js";
import { NONE } from "./record-pool.js";

/** A score for each name, and which names lead. To join the leaders a name must beat one, not only equal it. */
export class TopScores {
  private readonly all = new NameCounts();
  private readonly leaders = new NameTable();
  /** By a leader's slot: its score, and its index in the heap. */
  private scores = NO_DOUBLES;
  private positions = NO_WORDS;
  /** The leaders' slots as a binary heap from index 1, the lowest score first. */
  private heap = NO_WORDS;

  get size(): number {
    return this.all.size;
  }

  leads(name: number): boolean {
    return this.leaders.find(name) !== NONE;
  }

  /** Scores only rise, so a name that is not raised can never overtake a leader. `mostLeaders` is 1 or more. */
  raise(name: number, amount: number, mostLeaders: number): void {
    const score = this.all.increment(name, amount);
    const slot = this.leaders.find(name);
    if (slot !== NONE) this.sink(slot, score, this.positions[slot]!);
    else if (this.leaders.size < mostLeaders) this.append(name, score);
    else if (score > this.scoreAt(1)) {
      this.leaders.replace(this.heap[1]!, name);
      this.sink(this.heap[1]!, score, 1);
    }
  }

  scaleAll(factor: number): void {
    this.all.scaleAll(factor);
    for (let slot = 0; slot < this.leaders.size; slot++) this.scores[slot]! *= factor;
  }

  private append(name: number, score: number): void {
    const slot = this.leaders.add(name);
    let index = this.leaders.size;
    if (index >= this.heap.length) {
      this.heap = grown(this.heap, index);
      this.scores = grown(this.scores, index);
      this.positions = grown(this.positions, index);
    }
    this.scores[slot] = score;
    for (; index > 1 && this.scoreAt(index >> 1) > score; index >>= 1) this.put(this.heap[index >> 1]!, index);
    this.put(slot, index);
  }

  private sink(slot: number, score: number, from: number): void {
    const { size } = this.leaders;
    this.scores[slot] = score;
    let index = from;
    for (let child = 2 * index; child <= size; child = 2 * index) {
      if (child < size && this.scoreAt(child + 1) < this.scoreAt(child)) child++;
      if (this.scoreAt(child) >= score) break;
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
