import { NO_DOUBLES } from "./columns.js";
import { hashName } from "./name-hash.js";

/** Two empty cells, never written to: the first name makes the table grow. */
const NO_CELLS = new Float64Array(4);
const UNCOUNTED = -1;
/** With a smaller share of its places in use, the array would take more memory than cells. */
const LEAST_DENSITY = 1 / 4;

/**
 * A counter for each name that has been counted. These tables outgrow the processor's caches and are read for every
 * Interest, so a count is found with one read. A catalogue's names are small numbers: as far up as they lie close
 * together, they index an array. Any other name lies in the cell where it hashes to, with its count beside it.
 */
export class NameCounts {
  size = 0;
  private low = NO_DOUBLES;
  /** A cell is a name plus one, or 0 if it is empty, and then the count. */
  private cells = NO_CELLS;
  private shift = 31;
  /** How many more names the cells may take. */
  private room = 0;

  countOf(name: number): number {
    return name < this.low.length ? Math.max(0, this.low[name]!) : this.cells[this.probe(name) + 1]!;
  }

  /** Adds to the name's count, and returns it. */
  increment(name: number, amount = 1): number {
    const count = this.countOf(name) + amount;
    this.set(name, count);
    return count;
  }

  /** A count is 0 or more. */
  set(name: number, count: number): void {
    if (this.room === 0 && name >= this.low.length) this.grow();
    if (name < this.low.length) {
      this.size += +(this.low[name] === UNCOUNTED);
      this.low[name] = count;
      return;
    }
    const cell = this.probe(name);
    if (this.cells[cell] === 0) {
      this.cells[cell] = name + 1;
      this.size++;
      this.room--;
    }
    this.cells[cell + 1] = count;
  }

  /** The name must have been counted. */
  delete(name: number): void {
    this.size--;
    if (name < this.low.length) {
      this.low[name] = UNCOUNTED;
      return;
    }
    this.room++;
    // The names behind it may have passed its cell on their way, so each is put in again.
    const { cells } = this;
    let cell = this.probe(name);
    this.clear(cell);
    for (cell = this.after(cell); cells[cell] !== 0; cell = this.after(cell)) {
      const nearer = this.probe(cells[cell]! - 1);
      if (nearer === cell) continue;
      cells[nearer] = cells[cell]!;
      cells[nearer + 1] = cells[cell + 1]!;
      this.clear(cell);
    }
  }

  scaleAll(factor: number): void {
    const { low, cells } = this;
    for (let name = 0; name < low.length; name++) if (low[name] !== UNCOUNTED) low[name]! *= factor;
    for (let cell = 0; cell < cells.length; cell += 2) if (cells[cell] !== 0) cells[cell + 1]! *= factor;
  }

  /** A table of half the counts, rounded down, and without the names that this leaves at 0. */
  halved(): NameCounts {
    const { low, cells } = this;
    const halves = new NameCounts();
    for (let name = 0; name < low.length; name++) if (low[name]! >= 2) halves.set(name, Math.floor(low[name]! / 2));
    for (let cell = 0; cell < cells.length; cell += 2)
      if (cells[cell + 1]! >= 2) halves.set(cells[cell]! - 1, Math.floor(cells[cell + 1]! / 2));
    return halves;
  }

  /** The name's cell, or the empty one that it would take. */
  private probe(name: number): number {
    const { cells } = this;
    // Scattered again, since neighbours would crowd each other out.
    let cell = 2 * (Math.imul(hashName(name), 0x9e3779b1) >>> this.shift);
    while (cells[cell] !== name + 1 && cells[cell] !== 0) cell = this.after(cell);
    return cell;
  }

  private clear(cell: number): void {
    this.cells[cell] = 0;
    this.cells[cell + 1] = 0;
  }

  private after(cell: number): number {
    return (cell + 2) & (this.cells.length - 1);
  }

  private grow(): void {
    const { cells: old } = this;
    const names: number[] = [];
    for (let cell = 0; cell < old.length; cell += 2) if (old[cell] !== 0) names.push(old[cell]! - 1);
    this.lengthenArray(names);
    const staying = names.filter((name) => name >= this.low.length).length;
    const length = 2 ** Math.ceil(Math.log2(Math.max(4, 2 * staying)));
    this.cells = new Float64Array(2 * length);
    this.shift = Math.clz32(length) + 1;
    this.room = 0.75 * length;
    this.size -= names.length;
    for (let cell = 0; cell < old.length; cell += 2) if (old[cell] !== 0) this.set(old[cell]! - 1, old[cell + 1]!);
  }

  /** To the greatest power of two below which the names would be dense enough. `names` are those in the cells. */
  private lengthenArray(names: readonly number[]): void {
    const byBits = new Int32Array(33);
    for (const name of names) if (name < 2 ** 30) byBits[32 - Math.clz32(name)]!++;
    let below = this.size - names.length;
    let length = this.low.length;
    for (let bits = 0; bits <= 30; bits++) {
      below += byBits[bits]!;
      if (below >= LEAST_DENSITY * 2 ** bits && bits >= 4) length = Math.max(length, 2 ** bits);
    }
    if (length === this.low.length) return;
    const longer = new Float64Array(length).fill(UNCOUNTED);
    longer.set(this.low);
    this.low = longer;
  }
}
