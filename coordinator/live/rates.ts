/** The recent rates of some counters, by an exponentially weighted mean. It takes the same memory for ever. */
export class Rates {
  private readonly last: Float64Array;
  private readonly gains: Float64Array;
  private seconds = 0;

  constructor(counters: number) {
    this.last = new Float64Array(counters);
    this.gains = new Float64Array(counters);
  }

  /** `totals` are the counters now, `seconds` after the last call. What was counted before then keeps the part `kept`. */
  update(totals: ArrayLike<number>, seconds: number, kept: number): void {
    const { last, gains } = this;
    for (let counter = 0; counter < last.length; counter++) {
      gains[counter] = kept * gains[counter]! + totals[counter]! - last[counter]!;
      last[counter] = totals[counter]!;
    }
    this.seconds = kept * this.seconds + seconds;
  }

  perSecond(counter: number): number {
    return this.seconds > 0 ? this.gains[counter]! / this.seconds : 0;
  }
}
