/** No more readings than this are kept, however short the steps between them. */
const READINGS_PER_WINDOW = 40;

interface Reading {
  seconds: number;
  totals: Float64Array;
}

/** The rates of some counters over a sliding window. What lies before the window has no part in them. */
export class Rates {
  private latest: Reading;
  /** From the oldest. An endless window needs only the first. */
  private readonly earlier: Reading[] = [];

  constructor(
    counters: number,
    private readonly windowSeconds: number,
  ) {
    this.latest = { seconds: 0, totals: new Float64Array(counters) };
  }

  /** `totals` are the counters now, `seconds` after the last call. */
  update(totals: ArrayLike<number>, seconds: number): void {
    const { earlier, latest, windowSeconds } = this;
    const last = earlier.at(-1);
    const spacing = windowSeconds / READINGS_PER_WINDOW;
    if (!last || latest.seconds - last.seconds >= spacing || seconds >= spacing) earlier.push(latest);
    this.latest = { seconds: latest.seconds + seconds, totals: Float64Array.from(totals) };
    earlier.splice(0, earlier.indexOf(this.startOf(windowSeconds)));
  }

  perSecond(counter: number, windowSeconds = this.windowSeconds): number {
    const [start, seconds] = [this.startOf(windowSeconds), this.secondsOf(windowSeconds)];
    return seconds > 0 ? (this.latest.totals[counter]! - start.totals[counter]!) / seconds : 0;
  }

  /** How much a window really covers. That is at least the last step. */
  secondsOf(windowSeconds = this.windowSeconds): number {
    return this.latest.seconds - this.startOf(windowSeconds).seconds;
  }

  private startOf(windowSeconds: number): Reading {
    const { earlier, latest } = this;
    return earlier.find(({ seconds }) => latest.seconds - seconds <= windowSeconds) ?? earlier.at(-1) ?? latest;
  }
}
