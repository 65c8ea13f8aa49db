import { Route } from "../../../contracts/route.js";
import type { SchemeInterest, SchemeRouter } from "../../../contracts/scheme.js";

interface Entry {
  /** The furthest chunk that is being fetched. */
  chunk: number;
  sizeBytes: number;
  /** Whether the consumer that asked for it is a subordinate which found no replica. */
  isFallback: boolean;
  hasSubordinates: boolean;
}

/** A border router's PIT entries for whole objects: Algorithm 2 of the thesis, with its comparisons read as strict. */
export class ObjectPit {
  private readonly entries = new Map<number, Entry>();

  constructor(private readonly router: SchemeRouter) {}

  /** Whether the Interest may go on. If not, it is Nacked, and its consumer becomes a subordinate. */
  admit({ object, chunk, sizeBytes, prefersReplica }: SchemeInterest): boolean {
    const { router } = this;
    const entry = this.entries.get(object);
    // The entry lasts as long as the PIT's entry for its chunk.
    if (!entry || !router.isPending(object + entry.chunk, Route.direct)) {
      this.entries.set(object, { chunk, sizeBytes, isFallback: prefersReplica, hasSubordinates: false });
      return true;
    }
    if (chunk === entry.chunk) return true;

    entry.hasSubordinates = true;
    if (chunk < entry.chunk) {
      // A subordinate that has come back found no replica. Another Nack would only send it round again.
      if (!prefersReplica) router.count("subordinations");
      return prefersReplica;
    }
    if (!entry.isFallback) {
      router.refusePending({ ...entry, object, name: object + entry.chunk }, Route.direct);
      router.count("subordinations");
    }
    entry.chunk = chunk;
    entry.sizeBytes = sizeBytes;
    entry.isFallback = prefersReplica;
    return true;
  }

  /** Whether the Data is to make principals of the consumers that wait for it. */
  satisfy(object: number, chunk: number): boolean {
    const entry = this.entries.get(object);
    if (entry?.chunk !== chunk) return false;
    this.entries.delete(object);
    return entry.hasSubordinates;
  }
}
