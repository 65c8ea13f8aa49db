import { Band, MEBIBYTE } from "../../shared/results/measures.js";
import { Outcome } from "../engine/packet.js";

/** How requests ended, by where a whole number of theirs falls among some limits. */
export class Bands {
  readonly rows: Float64Array;

  /** Each limit is the first value of the next band. */
  constructor(private readonly limits: readonly number[]) {
    this.rows = new Float64Array((limits.length + 1) * Band.Width);
  }

  add(value: number, outcome: Outcome, delayNs: number, originBytes: number): void {
    const { rows } = this;
    const row = this.bandOf(value) * Band.Width;
    const delayUs = Math.round(delayNs / 1000);
    rows[row + Band.Requests]!++;
    if (outcome === Outcome.Failed) rows[row + Band.Failed]!++;
    else rows[row + Band.DelayUs]! += delayUs;
    if (outcome === Outcome.CacheHit) {
      rows[row + Band.CacheHits]!++;
      rows[row + Band.HitDelayUs]! += delayUs;
    } else if (outcome === Outcome.OriginFetch) rows[row + Band.OriginFetches]!++;
    rows[row + Band.OriginMebibytes]! += Math.floor(originBytes / MEBIBYTE);
    rows[row + Band.OriginBytesLeft]! += originBytes % MEBIBYTE;
  }

  private bandOf(value: number): number {
    let low = 0;
    for (let high = this.limits.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (value < this.limits[middle]!) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}
