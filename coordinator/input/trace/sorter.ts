import {
  TRACE_OBJECT,
  TRACE_ROUTER,
  TRACE_SIZE_BYTES,
  TRACE_STRIDE,
  TRACE_TIME_NS,
} from "../../../shared/plan/trace-block.js";

type Release = (timeNs: number, router: number, object: number, sizeBytes: number) => void;

const FIRST_CAPACITY = 1024;

/**
 * Puts requests in order of time, ties in the order in which they came, while holding back only the latest.
 * It sorts when it holds twice `window` requests and releases the earlier half, so at least `window` always wait.
 */
export class Sorter {
  /** No earlier request can be put in its place any more. */
  releasedNs = Number.NEGATIVE_INFINITY;
  private held = new Float64Array(FIRST_CAPACITY * TRACE_STRIDE);
  private count = 0;
  private isSorted = true;

  constructor(
    private readonly window: number,
    private readonly release: Release,
  ) {}

  /** `timeNs` is at least `releasedNs`. */
  add(timeNs: number, router: number, object: number, sizeBytes: number): void {
    const at = this.count * TRACE_STRIDE;
    if (at === this.held.length) {
      const grown = new Float64Array(2 * at);
      grown.set(this.held);
      this.held = grown;
    }
    if (at > 0 && timeNs < this.held[at - TRACE_STRIDE + TRACE_TIME_NS]!) this.isSorted = false;
    this.held[at + TRACE_TIME_NS] = timeNs;
    this.held[at + TRACE_ROUTER] = router;
    this.held[at + TRACE_OBJECT] = object;
    this.held[at + TRACE_SIZE_BYTES] = sizeBytes;
    if (++this.count > 2 * this.window) this.releaseAllBut(this.window);
  }

  finish(): void {
    this.releaseAllBut(0);
  }

  private releaseAllBut(kept: number): void {
    if (!this.isSorted) this.sort();
    const { held } = this;
    const end = (this.count - kept) * TRACE_STRIDE;
    for (let at = 0; at < end; at += TRACE_STRIDE) {
      this.releasedNs = held[at + TRACE_TIME_NS]!;
      this.release(this.releasedNs, held[at + TRACE_ROUTER]!, held[at + TRACE_OBJECT]!, held[at + TRACE_SIZE_BYTES]!);
    }
    held.copyWithin(0, end, this.count * TRACE_STRIDE);
    this.count = kept;
  }

  private sort(): void {
    const unsorted = this.held.slice(0, this.count * TRACE_STRIDE);
    // An array's sort is stable, and quick on what is nearly in order.
    const starts = Array.from({ length: this.count }, (_, i) => i * TRACE_STRIDE);
    starts.sort((a, b) => unsorted[a + TRACE_TIME_NS]! - unsorted[b + TRACE_TIME_NS]!);
    starts.forEach((start, i) => {
      for (let field = 0; field < TRACE_STRIDE; field++) this.held[i * TRACE_STRIDE + field] = unsorted[start + field]!;
    });
    this.isSorted = true;
  }
}
