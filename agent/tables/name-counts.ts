import { hashName } from "./name-hash.js";

/** Two empty cells, never written to: the first name makes the table grow. */
const NO_CELLS = new Float64Array(4);

/**
 * A counter for each name that has been counted. These tables outgrow the processor's caches and are read for every
 * Interest, so unlike in a `NameTable` a name lies where it hashes to, with its count beside it.
 */
export class NameCounts {
  size = 0;
  /** A cell is a name plus one, or 0 if it is empty, and then the count. */
  private cells = NO_CELLS;
  private shift = 31;
  private mostNames = 0;

  countOf(name: number): number {
    return this.cells[this.probe(name) + 1]!;
  }

  /** Counts the name once more, and returns its count. */
  increment(name: number): number {
    const cell = this.cellFor(name);
    return ++this.cells[cell + 1]!;
  }

  set(name: number, count: number): void {
    const cell = this.cellFor(name);
    this.cells[cell + 1] = count;
  }

  /** The name's cell, or the empty one that it would take. */
  private probe(name: number): number {
    const { cells } = this;
    // Scattered again, since neighbours would crowd each other out.
    let cell = 2 * (Math.imul(hashName(name), 0x9e3779b1) >>> this.shift);
    while (cells[cell] !== name + 1 && cells[cell] !== 0) cell = (cell + 2) & (cells.length - 1);
    return cell;
  }

  private cellFor(name: number): number {
    if (this.size === this.mostNames) this.grow();
    const cell = this.probe(name);
    if (this.cells[cell] === 0) {
      this.cells[cell] = name + 1;
      this.size++;
    }
    return cell;
  }

  private grow(): void {
    const old = this.cells;
    this.cells = new Float64Array(2 * old.length);
    this.shift--;
    this.mostNames = 0.75 * old.length;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from] === 0) continue;
      const cell = this.probe(old[from]! - 1);
      this.cells[cell] = old[from]!;
      this.cells[cell + 1] = old[from + 1]!;
    }
  }
}
