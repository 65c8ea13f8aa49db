import {
  coarsen,
  DELAY_BINS,
  type DistributionCounts,
  FIRST_STEP_NS,
  RANK_BINS,
  TIMELINE_ROW,
  TIMELINE_STEPS,
} from "../../shared/maths/bins.js";
import { Outcome } from "../engine/packet.js";
import { grown, NO_DOUBLES } from "../tables/columns.js";

/** How requests ended: over time, by the object's rank, and by delay. Every sum is of whole numbers, and exact. */
export class Distributions implements DistributionCounts {
  stepNs = FIRST_STEP_NS;
  timeline: Float64Array = new Float64Array(TIMELINE_STEPS * TIMELINE_ROW);
  ranks = NO_DOUBLES;
  delays = NO_DOUBLES;
  downloads = NO_DOUBLES;

  /** `sinceNs` runs from the start of the measured time to when the request was issued. A rank of 0 is none. */
  add(sinceNs: number, rank: number, outcome: Outcome, delayNs: number): void {
    while (sinceNs >= TIMELINE_STEPS * this.stepNs) coarsen(this);
    const { timeline } = this;
    const hit = outcome === Outcome.CacheHit ? 1 : 0;
    const step = ((sinceNs / this.stepNs) | 0) * TIMELINE_ROW;
    timeline[step]!++;
    timeline[step + 1]! += hit;
    timeline[step + 2]! += outcome === Outcome.OriginFetch ? 1 : 0;

    if (rank > 0) {
      const at = 2 * RANK_BINS.of(rank);
      if (at >= this.ranks.length) this.ranks = grown(this.ranks, at);
      this.ranks[at]!++;
      this.ranks[at + 1]! += hit;
    }

    if (outcome === Outcome.Failed) {
      timeline[step + 3]!++;
      return;
    }
    timeline[step + 4]! += Math.floor(delayNs * 1e-3 + 0.5);
    this.delays = withTime(this.delays, delayNs);
  }

  addDownload(durationNs: number): void {
    this.downloads = withTime(this.downloads, durationNs);
  }
}

/** The histogram with one more time in it. It is the same array, unless that was too short. */
function withTime(histogram: Float64Array, timeNs: number): Float64Array {
  const at = 2 * DELAY_BINS.of(timeNs + 1);
  const bins = at < histogram.length ? histogram : grown(histogram, at);
  bins[at]!++;
  if (timeNs > bins[at + 1]!) bins[at + 1] = timeNs;
  return bins;
}
