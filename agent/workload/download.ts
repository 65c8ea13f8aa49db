import type { Transfer } from "../../shared/scenario/transfer.js";
import type { DownloadView } from "../contracts/scheme.js";
import type { Router } from "../ndn/routers/router.js";

/** One consumer's fetch of one object, chunk by chunk. */
export class Download implements DownloadView {
  nextChunk = 0;
  inFlight = 0;
  received = 0;
  /** The chunks that waited on another's request, or came from another consumer. */
  shared = 0;
  // These three are kept only under `run.measure`.
  fetched = 0;
  redirectedHits = 0;
  lastFetchNs: number;
  hasFailed = false;
  /** Whether the ISP's scheme has Nacked it as `Redirected`. All its later Interests then have `FOR_SCHEME`. */
  wasRedirected = false;
  /** Whether it is on the consumers' list of those that may have something to send. */
  isReady = false;
  /** Its place among the active downloads. */
  place = 0;
  private receivedInOrder = 0;
  /** The chunks that it has beyond a gap, while there is one. */
  private early: Set<number> | undefined = undefined;
  private window: number;
  private readonly mostWindow: number;
  private readonly adapts: boolean;
  private slowStartUntil = Number.POSITIVE_INFINITY;
  /** Losses of chunks before this one have been answered already. */
  private recoveredAt = 0;

  constructor(
    readonly router: Router,
    /** The id of the demand that asked for it. */
    readonly demand: number,
    /** The object's id, and the name of its first chunk. */
    readonly id: number,
    readonly object: number,
    readonly sizeBytes: number,
    readonly chunks: number,
    readonly rank: number,
    readonly startNs: number,
    window: Transfer["window"],
  ) {
    this.lastFetchNs = startNs;
    this.adapts = typeof window !== "number";
    this.window = typeof window === "number" ? window : 1;
    this.mostWindow = typeof window === "number" ? window : window.max;
  }

  get hasRoom(): boolean {
    return !this.hasFailed && this.nextChunk < this.chunks && this.inFlight + 1 <= this.window;
  }

  firstMissing(): number {
    return this.receivedInOrder;
  }

  hasAskedFor(chunk: number): boolean {
    return chunk < this.nextChunk;
  }

  receive(chunk: number): void {
    this.inFlight--;
    this.received++;
    if (chunk === this.receivedInOrder && this.early === undefined) this.receivedInOrder++;
    else this.receiveOutOfOrder(chunk);
  }

  private receiveOutOfOrder(chunk: number): void {
    const early = (this.early ?? new Set<number>()).add(chunk);
    while (early.delete(this.receivedInOrder)) this.receivedInOrder++;
    this.early = early.size > 0 ? early : undefined;
  }

  /** As TCP does: doubles in each round trip until the first loss, and then grows by one. */
  widen(): void {
    if (this.adapts)
      this.window = Math.min(this.mostWindow, this.window + (this.window < this.slowStartUntil ? 1 : 1 / this.window));
  }

  /** Halves the window, once for all the chunks that were in flight together. */
  narrow(lostChunk: number): void {
    if (!this.adapts || lostChunk < this.recoveredAt) return;
    this.window = Math.max(1, this.window / 2);
    this.slowStartUntil = this.window;
    this.recoveredAt = this.nextChunk;
  }
}
