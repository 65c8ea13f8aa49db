import { grown, NO_WORDS } from "../../../tables/columns.js";
import { NameTable } from "../../../tables/name-table.js";
import { NONE } from "../../../tables/record-pool.js";

// A cell is 0 when it is empty. Above these two bits it has its only place, or the first node of its list of places.
const HELD = 1;
const IS_LIST = 2;
const LEAST_ROWS_SWEPT = 64;

/** The rows of the lists in recent advertisements. It only saves searches, and is no part of the state. */
const found = new WeakMap<readonly number[], { of: TableCells; sweeps: number; rows: number[] }>();

/**
 * The memory of all the Sharing Content Tables of an ISP: a row for each name, and in it a cell for each router. All
 * routers hear of a name at nearly one time, so its row is read from memory once, where a table for each router would be
 * read once by each. A router reads and writes only its own cells.
 */
export class TableCells {
  readonly names = new NameTable();
  private cells = NO_WORDS;
  /** Empty rows are freed only now and then, so that a row once found stays good until `sweeps` changes. */
  private sweeps = 0;
  private sweepAtRows = LEAST_ROWS_SWEPT;
  /** A node is a place and the next node. */
  private nodes = NO_WORDS;
  private nodeEnd = 0;
  private freeNode = NONE;

  constructor(private readonly routers: number) {}

  /** The rows of some names, made if need be. The first router to hear of a list finds them for all. */
  rowsOf(names: readonly number[]): readonly number[] {
    if (names.length === 0) return names;
    const known = found.get(names);
    if (known?.of === this && known.sweeps === this.sweeps) return known.rows;
    this.sweepIfDue();
    const rows = names.map((name) => this.open(name));
    found.set(names, { of: this, sweeps: this.sweeps, rows });
    return rows;
  }

  /** Whether the router's own store has the name. */
  isHeld(row: number, router: number): boolean {
    return (this.at(row, router) & HELD) !== 0;
  }

  /** Giving a name up frees no row. */
  setHeld(name: number, router: number, isHeld: boolean): void {
    if (isHeld) this.sweepIfDue();
    const row = this.open(name);
    this.put(row, router, (this.at(row, router) & ~HELD) | Number(isHeld));
  }

  /** The first place, or 0 if there is none. */
  first(row: number, router: number): number {
    const cell = this.at(row, router);
    return cell & IS_LIST ? this.nodes[cell >> 2]! : cell >> 2;
  }

  hasSeveral(row: number, router: number): boolean {
    return (this.at(row, router) & IS_LIST) !== 0;
  }

  all(row: number, router: number): number[] {
    const cell = this.at(row, router);
    if (!(cell & IS_LIST)) return cell >> 2 === 0 ? [] : [cell >> 2];
    const places = [];
    for (let node = cell >> 2; node !== NONE; node = this.nodes[node + 1]!) places.push(this.nodes[node]!);
    return places;
  }

  /** Puts the same places into another order. */
  reorder(row: number, router: number, places: readonly number[]): void {
    let node = this.at(row, router) >> 2;
    for (const place of places) {
      this.nodes[node] = place;
      node = this.nodes[node + 1]!;
    }
  }

  /** A new place comes second, unless it is the only one. Says whether it was new. */
  add(row: number, router: number, place: number): boolean {
    const cell = this.at(row, router);
    const first = cell >> 2;
    if (cell & IS_LIST) {
      for (let node = first; node !== NONE; node = this.nodes[node + 1]!) if (this.nodes[node] === place) return false;
      const second = this.newNode(place, this.nodes[first + 1]!);
      this.nodes[first + 1] = second;
    } else if (first === place) return false;
    else if (first === 0) this.put(row, router, (place << 2) | cell);
    else this.put(row, router, (this.newNode(first, this.newNode(place, NONE)) << 2) | IS_LIST | (cell & HELD));
    return true;
  }

  remove(row: number, router: number, place: number): void {
    const cell = this.at(row, router);
    let first = cell >> 2;
    if (!(cell & IS_LIST)) {
      if (first === place) this.put(row, router, cell & HELD);
      return;
    }
    const { nodes } = this;
    if (nodes[first] === place) first = this.release(first);
    else {
      let before = first;
      while (nodes[before + 1] !== NONE && nodes[nodes[before + 1]!] !== place) before = nodes[before + 1]!;
      if (nodes[before + 1] !== NONE) nodes[before + 1] = this.release(nodes[before + 1]!);
    }
    const isList = nodes[first + 1] !== NONE;
    this.put(row, router, (isList ? (first << 2) | IS_LIST : nodes[first]! << 2) | (cell & HELD));
    if (!isList) this.release(first);
  }

  /** Empties all of a router's cells. */
  clear(router: number): void {
    for (let row = 0; row < this.names.slotLimit; row++) {
      const cell = this.at(row, router);
      if (cell === 0) continue;
      for (let node = cell & IS_LIST ? cell >> 2 : NONE; node !== NONE; ) node = this.release(node);
      this.put(row, router, 0);
    }
  }

  private at(row: number, router: number): number {
    return this.cells[row * this.routers + router]!;
  }

  private put(row: number, router: number, cell: number): void {
    this.cells[row * this.routers + router] = cell;
  }

  private open(name: number): number {
    let row = this.names.find(name);
    if (row !== NONE) return row;
    row = this.names.add(name);
    if ((row + 1) * this.routers > this.cells.length) this.cells = grown(this.cells, (row + 1) * this.routers);
    return row;
  }

  private sweepIfDue(): void {
    const { names, routers } = this;
    if (names.size < this.sweepAtRows) return;
    for (let row = 0; row < names.slotLimit; row++) {
      let router = 0;
      while (router < routers && this.at(row, router) === 0) router++;
      if (router === routers && names.nameAt(row) !== NONE) names.delete(row);
    }
    this.sweeps++;
    this.sweepAtRows = Math.max(names.slotLimit, LEAST_ROWS_SWEPT + 1.5 * names.size);
  }

  private newNode(place: number, next: number): number {
    let node = this.freeNode;
    if (node !== NONE) this.freeNode = this.nodes[node + 1]!;
    else {
      node = this.nodeEnd;
      this.nodeEnd += 2;
      if (node === this.nodes.length) this.nodes = grown(this.nodes, node);
    }
    this.nodes[node] = place;
    this.nodes[node + 1] = next;
    return node;
  }

  /** Gives the node after it. */
  private release(node: number): number {
    const next = this.nodes[node + 1]!;
    this.nodes[node + 1] = this.freeNode;
    this.freeNode = node;
    return next;
  }
}
