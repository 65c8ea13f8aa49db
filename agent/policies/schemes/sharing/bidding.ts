import { bundle, type Item, ROUNDING } from "./bundle.js";
import type { SharingParameters } from "./parameters.js";

const MOST_CENSUSES_RESTED = 16;

/** How much the ISP that opens the negotiations offers next, and when. */
export class Bidding {
  private isDue = false;
  /** How many times Δ_P has been taken off P_sum in this series of offers. */
  private steps = 0;
  private wasRefused = false;
  /** After a series that ended in refusal it rests ever longer: a partner with nothing to give soon has nothing again. */
  private restCensuses = 1;
  private censusesToWait = 0;

  constructor(private readonly parameters: SharingParameters) {}

  get wantsToOffer(): boolean {
    return this.isDue;
  }

  /** Only new requests start a series, so negotiation goes quiet when they stop. */
  onCensuses(): void {
    if (--this.censusesToWait <= 0) this.isDue = true;
  }

  /** The largest offer still to be tried that the candidates can make up. If there is none, the series ends. */
  nextOffer(candidates: readonly Item[]): { items: Item[]; share: number } | undefined {
    const { offerShare, offerStep, offerTolerance } = this.parameters;
    for (; offerShare - this.steps * offerStep > ROUNDING; this.steps++) {
      const share = offerShare - this.steps * offerStep;
      const { items, fits } = bundle(candidates, share, offerTolerance);
      if (fits) return { items, share };
    }
    if (this.wasRefused) {
      this.censusesToWait = this.restCensuses;
      this.restCensuses = Math.min(2 * this.restCensuses, MOST_CENSUSES_RESTED);
    }
    this.isDue = false;
    this.wasRefused = false;
    this.steps = 0;
    return undefined;
  }

  onRefusal(): void {
    this.wasRefused = true;
    this.steps++;
  }

  onCounterOffer(): void {
    this.wasRefused = false;
    this.steps = 0;
    this.restCensuses = 1;
  }
}
