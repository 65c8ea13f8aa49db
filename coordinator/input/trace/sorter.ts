import FlatQueue from "flatqueue";
import {
  TRACE_OBJECT,
  TRACE_ROUTER,
  TRACE_SIZE_BYTES,
  TRACE_STRIDE,
  TRACE_TIME_NS,
} from "../../../shared/plan/trace-block.js";
import { BLOCK_REQUESTS, Spool } from "./spool.js";

type Release = (timeNs: number, router: number, object: number, sizeBytes: number) => void;

/** 8 MB. */
const BLOCKS_IN_RUN = 64;

/** A sorted stretch of the spool, being read. */
interface Run {
  firstNs: number;
  nextBlock: number;
  endBlock: number;
  /** Absent until its time comes, so the runs of a file that is nearly in order take no memory. */
  block: Float64Array | undefined;
  at: number;
}

/** Puts any number of requests in order of time, ties in the order in which they came, by merging sorted runs. */
export class Sorter {
  private held = new Float64Array(BLOCK_REQUESTS * TRACE_STRIDE);
  private count = 0;
  private isSorted = true;
  private readonly runs: Run[] = [];
  private readonly spool: Spool;

  constructor(routers: number) {
    this.spool = new Spool(routers);
  }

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
    if (++this.count === BLOCKS_IN_RUN * BLOCK_REQUESTS) this.endRun();
  }

  /** Hands over all requests, in order. */
  finish(release: Release): void {
    if (this.count > 0) this.endRun();
    const queue = new FlatQueue<number>();
    for (const [place, { firstNs }] of this.runs.entries()) queue.push(place, firstNs);
    while (queue.length > 0) {
      const timeNs = queue.peekValue()!;
      const tied: number[] = [];
      while (queue.length > 0 && queue.peekValue() === timeNs) tied.push(queue.pop()!);
      // Alone, a run goes on until another is due. Tied runs take this instant in the order of the file.
      const beforeNs = tied.length > 1 ? timeNs : queue.length > 0 ? queue.peekValue()! : Number.POSITIVE_INFINITY;
      for (const place of tied.sort((a, b) => a - b)) {
        const nextNs = this.releaseFrom(this.runs[place]!, timeNs, beforeNs, release);
        if (nextNs !== undefined) queue.push(place, nextNs);
      }
    }
  }

  close(): void {
    this.spool.close();
  }

  /** Releases the run's requests at one time, and those before another. Gives the time of its next, if it has one. */
  private releaseFrom(run: Run, atNs: number, beforeNs: number, release: Release): number | undefined {
    for (; ; run.at += TRACE_STRIDE) {
      if (!run.block || run.at === run.block.length) {
        run.block = run.nextBlock < run.endBlock ? this.spool.readBlock(run.nextBlock++) : undefined;
        run.at = 0;
      }
      const { block, at } = run;
      if (!block) return undefined;
      const timeNs = block[at + TRACE_TIME_NS]!;
      if (timeNs !== atNs && timeNs >= beforeNs) return timeNs;
      release(timeNs, block[at + TRACE_ROUTER]!, block[at + TRACE_OBJECT]!, block[at + TRACE_SIZE_BYTES]!);
    }
  }

  private endRun(): void {
    const { held, spool } = this;
    const starts = Array.from({ length: this.count }, (_, i) => i * TRACE_STRIDE);
    // Both sorts are stable.
    if (!this.isSorted && !sortNearby(starts, held))
      starts.sort((a, b) => held[a + TRACE_TIME_NS]! - held[b + TRACE_TIME_NS]!);
    const nextBlock = spool.blocks;
    for (const at of starts)
      spool.add(
        held[at + TRACE_TIME_NS]!,
        held[at + TRACE_ROUTER]!,
        held[at + TRACE_OBJECT]!,
        held[at + TRACE_SIZE_BYTES]!,
      );
    this.runs.push({
      firstNs: held[starts[0]! + TRACE_TIME_NS]!,
      nextBlock,
      endBlock: spool.blocks,
      block: undefined,
      at: 0,
    });
    this.count = 0;
    this.isSorted = true;
  }
}

/** Sorts by insertion, which is quickest for a log that is only a little out of order. If it is more, this gives up. */
function sortNearby(starts: number[], held: Float64Array): boolean {
  let movesLeft = 16 * starts.length;
  for (let next = 1; next < starts.length && movesLeft > 0; next++) {
    const start = starts[next]!;
    const timeNs = held[start + TRACE_TIME_NS]!;
    let place = next;
    for (; place > 0 && held[starts[place - 1]! + TRACE_TIME_NS]! > timeNs; place--) starts[place] = starts[place - 1]!;
    starts[place] = start;
    movesLeft -= next - place;
  }
  return movesLeft > 0;
}
