import { z } from "zod";
import { defineReplacement, type StoreView } from "../../contracts/replacement.js";
import { NameCounts } from "../../tables/name-counts.js";
import { NONE } from "../../tables/record-pool.js";
import { Segment } from "./segment.js";
import { Slru } from "./slru.js";

/** What four bits hold. */
const HIGHEST_COUNT = 15;
/** The most entries that an empty store is taken to have room for. One that is sized in bytes cannot tell. */
const PRESUMED_ENTRIES = 1000;

const parameters = z.object({
  windowShare: z.number().min(0).lt(1).default(0.01).describe("The window's share of the store"),
  protectedShare: z
    .number()
    .min(0)
    .max(1)
    .default(0.8)
    .describe("The largest share of the rest that entries with a hit may take"),
  sample: z
    .number()
    .min(1)
    .default(10)
    .describe("All counts are halved when they add up to this many for each entry that the store can hold"),
});

/**
 * An LRU window before a segmented LRU. The counts are exact, where the paper saves memory with a sketch.
 *
 * libCacheSim's differs in five ways, and gives our counts in packets with all five changed. It counts a name when it is
 * stored, leaves the window, or is hit behind it. It halves after 32 such hits for each slot, and has no highest count.
 * Its Bloom filter overestimates. It moves entries out of the window only when the store is full, and then until one
 * loses. And it fills the protected segment with entries that have had no hit.
 */
class WTinyLfu extends Slru {
  private readonly window: Segment;
  private counts = new NameCounts();
  private sampled = 0;
  private entries = 0;
  /** The weight of the Data for which room is being made. */
  private incoming = 0;

  constructor(
    private readonly settings: z.output<typeof parameters>,
    store: StoreView,
  ) {
    super(settings.protectedShare, store);
    this.window = new Segment(store);
  }

  missed(name: number): void {
    this.count(name);
  }

  admit(_name: number, weight: number): boolean {
    this.incoming = weight;
    return true;
  }

  override inserted(slot: number): void {
    const { window } = this;
    this.entries++;
    this.incoming = 0;
    window.push(slot);
    for (let { oldest } = window; oldest !== slot && window.weight > this.windowLimit; oldest = window.oldest) {
      window.remove(oldest);
      super.inserted(oldest);
    }
  }

  override hit(slot: number): void {
    this.count(this.store.nameAt(slot));
    if (this.window.has(slot)) this.window.moveTo(this.window, slot);
    else super.hit(slot);
  }

  /** The entry that the new Data pushes out of the window stays only if it is more frequent than the main victim. */
  override victim(): number {
    const { window, counts, store } = this;
    const [candidate, victim] = [window.oldest, super.victim()];
    if (victim === NONE) return candidate;
    if (candidate === NONE || window.weight + this.incoming <= this.windowLimit) return victim;
    return counts.countOf(store.nameAt(candidate)) > counts.countOf(store.nameAt(victim)) ? victim : candidate;
  }

  override removed(slot: number): void {
    this.entries--;
    if (this.window.has(slot)) this.window.remove(slot);
    else super.removed(slot);
  }

  protected override get capacity(): number {
    return Math.max(0, this.store.capacity - this.windowLimit);
  }

  private get windowLimit(): number {
    return Math.max(1, Math.floor(this.settings.windowShare * this.store.capacity));
  }

  private count(name: number): void {
    const { counts, entries } = this;
    const { capacity, used } = this.store;
    counts.set(name, Math.min(HIGHEST_COUNT, counts.countOf(name) + 1));
    const room = entries === 0 ? Math.min(capacity, PRESUMED_ENTRIES) : (capacity * entries) / used;
    if (++this.sampled < this.settings.sample * room) return;
    this.sampled /= 2;
    this.counts = counts.halved();
  }
}

/** Einziger, Friedman and Manes, "TinyLFU: A Highly Efficient Cache Admission Policy". */
export const wTinyLfu = defineReplacement({
  name: "w-tinylfu",
  summary:
    "New Data waits in a small LRU window, and then stays only if it was asked for more often than the entry that it would evict.",
  parameters,
  stateClasses: [WTinyLfu],
  create: (settings, store) => new WTinyLfu(settings, store),
});
