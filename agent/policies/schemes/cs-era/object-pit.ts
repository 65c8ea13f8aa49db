import { Route } from "../../../contracts/route.js";
import type { SchemeInterest, SchemeRouter } from "../../../contracts/scheme.js";

interface Entry {
  /** The furthest chunk that is being fetched. */
  chunk: number;
  /** The earliest of the same window that has not come yet. With a window of 1 the two are one. */
  fromChunk: number;
  sizeBytes: number;
  /** Whether the consumer that asked for it is a subordinate which found no replica. */
  isFallback: boolean;
  hasSubordinates: boolean;
}

/**
 * A border router's PIT entries for whole objects: Algorithm 2 of the thesis, with its comparisons read as strict.
 * Interests name no consumer, so one that is less than a window beyond an entry is taken to be from the same consumer.
 */
export class ObjectPit {
  private readonly entries = new Map<number, Entry>();
  private readonly window: number;

  constructor(private readonly router: SchemeRouter) {
    this.window = router.isp.largestWindow();
  }

  /** Whether the Interest may go on. If not, it is Nacked, and its consumer becomes a subordinate. */
  admit({ object, chunk, sizeBytes, prefersReplica }: SchemeInterest): boolean {
    const { router } = this;
    const entry = this.entries.get(object);
    // The entry lasts as long as the PIT's entry for its chunk.
    if (!entry || !router.isPending(object + entry.chunk, Route.direct)) {
      const fresh = { chunk, fromChunk: chunk, sizeBytes, isFallback: prefersReplica, hasSubordinates: false };
      this.entries.set(object, fresh);
      return true;
    }
    if (chunk === entry.chunk) return true;

    if (chunk < entry.chunk) {
      if (chunk >= entry.fromChunk && router.isPending(object + chunk, Route.direct)) return true;
      entry.hasSubordinates = true;
      // A subordinate that has come back found no replica. Another Nack would only send it round again.
      if (!prefersReplica) router.count("subordinations");
      return prefersReplica;
    }
    if (chunk - entry.chunk >= this.window) {
      if (!entry.isFallback) this.refuseWaiting(object, entry);
      entry.hasSubordinates = true;
      entry.fromChunk = chunk;
    }
    entry.chunk = chunk;
    entry.sizeBytes = sizeBytes;
    entry.isFallback = prefersReplica;
    return true;
  }

  /** Whether the Data is to make principals of the consumers that wait for it. */
  satisfy(object: number, chunk: number): boolean {
    const entry = this.entries.get(object);
    if (!entry || chunk < entry.fromChunk || chunk > entry.chunk) return false;
    if (chunk === entry.chunk) this.entries.delete(object);
    else if (chunk === entry.fromChunk) entry.fromChunk++;
    return entry.hasSubordinates;
  }

  private refuseWaiting(object: number, { chunk: furthest, fromChunk, sizeBytes }: Entry): void {
    const { router } = this;
    for (let chunk = fromChunk; chunk <= furthest; chunk++) {
      if (!router.isPending(object + chunk, Route.direct)) continue;
      router.refusePending({ object, chunk, name: object + chunk, sizeBytes }, Route.direct);
      router.count("subordinations");
    }
  }
}
