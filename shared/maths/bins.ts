const double = new Float64Array(1);
const halves = new Int32Array(double.buffer);
const ONE = 0x3ff00000;

/** Bins that double in width, each octave being cut into `2^bits`. They are read off a double's own bits. */
class LogBins {
  private readonly shift: number;

  constructor(bits: number) {
    this.shift = 20 - bits;
  }

  /** The bin of a number from 1 up. */
  of(value: number): number {
    double[0] = value;
    return (halves[1]! - ONE) >> this.shift;
  }

  /** The least whole number of a bin. */
  start(bin: number): number {
    [halves[0], halves[1]] = [0, ONE + (bin << this.shift)];
    return Math.ceil(double[0]!);
  }
}

/** Over 1 + the delay in nanoseconds: each is at most 1.6% wide. */
export const DELAY_BINS = new LogBins(6);
export const RANK_BINS = new LogBins(2);

/** Counts in bins, a row of numbers each. Adding two up gives the same in any order. */
export interface DistributionCounts {
  /** The timeline's step. A row holds requests, cache hits, origin fetches, failures and microseconds of delay. */
  stepNs: number;
  timeline: Float64Array;
  /** A row holds requests and cache hits. */
  ranks: Float64Array;
  /** A row holds answered requests, and the longest delay among them. */
  delays: Float64Array;
  /** The same for completed downloads. */
  downloads: Float64Array;
}

export const TIMELINE_ROW = 5;
export const TIMELINE_STEPS = 200;
export const FIRST_STEP_NS = 1e6;

/** Makes the timeline's step the next of 1, 5, 10, 50, ... ms, each of which is a multiple of the one before. */
export function coarsen(counts: Pick<DistributionCounts, "stepNs" | "timeline">): void {
  const factor = String(counts.stepNs).startsWith("5") ? 2 : 5;
  const coarser = new Float64Array(counts.timeline.length);
  counts.timeline.forEach((count, at) => {
    coarser[Math.floor(at / TIMELINE_ROW / factor) * TIMELINE_ROW + (at % TIMELINE_ROW)]! += count;
  });
  counts.timeline = coarser;
  counts.stepNs *= factor;
}
