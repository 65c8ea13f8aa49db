import { z } from "zod";
import { defineReplacement, type Replacement, type StoreView } from "../../contracts/replacement.js";
import { NameQueue } from "../../tables/name-queue.js";
import { NONE } from "../../tables/record-pool.js";
import { Segment } from "./segment.js";

const parameters = z.object({
  hirShare: z.number().gt(0).lt(1).default(0.01).describe("The share of the store for entries that are on trial"),
  stack: z
    .number()
    .min(1)
    .default(2)
    .describe("How many recent names it remembers at most, as a multiple of the store"),
});

/**
 * The names are the paper's: an entry is LIR if its last two uses lay close together, and else HIR.
 *
 * When an HIR entry is hit after it has left the stack, libCacheSim's also makes another entry HIR, and evicts one.
 * Without that step it has our counts in packets. In bytes it holds HIR entries to their share; here they get all the
 * room that the others leave.
 */
class Lirs implements Replacement {
  private readonly lir: Segment;
  /** The paper's Q. */
  private readonly hir: Segment;
  /** The paper's S: the names that have been used since the oldest LIR entry was, that one included. */
  private readonly stack = new NameQueue();
  /** Those of them that were evicted. */
  private readonly ghosts = new NameQueue();
  /** Whether the stack knew the Data for which room is being made. */
  private returning = false;

  constructor(
    private readonly settings: z.output<typeof parameters>,
    private readonly store: StoreView,
  ) {
    this.lir = new Segment(store);
    this.hir = new Segment(store);
  }

  // Looked up now, because making room may prune the name from the stack.
  admit(name: number): boolean {
    this.returning = this.forget(name);
    return true;
  }

  inserted(slot: number): void {
    const isLir = this.returning || this.lir.weight + this.store.weightOf(slot) <= this.lirLimit;
    (isLir ? this.lir : this.hir).push(slot);
    this.putOnTop(slot);
  }

  hit(slot: number): void {
    const wasInStack = this.stack.delete(this.store.nameAt(slot));
    this.segmentOf(slot).moveTo(wasInStack ? this.lir : this.hir, slot);
    this.putOnTop(slot);
  }

  victim(): number {
    // The store may have shrunk since the last use.
    this.settle();
    return (this.hir.weight > 0 ? this.hir : this.lir).oldest;
  }

  nextVictim(slot: number): number {
    const next = this.segmentOf(slot).newerThan(slot);
    return next === NONE && this.hir.has(slot) ? this.lir.oldest : next;
  }

  removed(slot: number, evicted: boolean): void {
    const name = this.store.nameAt(slot);
    this.segmentOf(slot).remove(slot);
    if (!evicted) this.stack.delete(name);
    else if (this.stack.has(name)) this.ghosts.push(name, this.store.weightOf(slot));
    this.prune();
  }

  private get lirLimit(): number {
    const { capacity } = this.store;
    return capacity - Math.max(1, Math.floor(this.settings.hirShare * capacity));
  }

  private segmentOf(slot: number): Segment {
    return this.lir.has(slot) ? this.lir : this.hir;
  }

  private putOnTop(slot: number): void {
    const { stack, ghosts, store } = this;
    stack.push(store.nameAt(slot), store.weightOf(slot));
    this.settle();
    while (stack.weight > this.settings.stack * store.capacity && ghosts.weight > 0) this.forget(ghosts.oldest);
  }

  private settle(): void {
    const { lir, lirLimit } = this;
    while (lir.weight > Math.max(0, lirLimit)) lir.moveTo(this.hir, lir.oldest);
    this.prune();
  }

  private prune(): void {
    const bottom = this.lir.weight > 0 ? this.store.nameAt(this.lir.oldest) : NONE;
    while (this.stack.oldest !== bottom) this.forget(this.stack.oldest);
  }

  private forget(name: number): boolean {
    this.ghosts.delete(name);
    return this.stack.delete(name);
  }
}

/**
 * Jiang and Zhang, "LIRS: An Efficient Low Inter-reference Recency Set Replacement Policy to Improve Buffer Cache
 * Performance".
 */
export const lirs = defineReplacement({
  name: "lirs",
  summary: "Keeps the entries whose last two uses lay closest together, and gives the others a short trial.",
  parameters,
  stateClasses: [Lirs],
  create: (settings, store) => new Lirs(settings, store),
});
