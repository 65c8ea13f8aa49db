import { Rates } from "./rates.js";

/** A saving is measured since the last incident, within these bounds. */
const SHORTEST_SECONDS = 1.5;
const LONGEST_SECONDS = 10;
/** A change is shown if it is this many times what chance gives, and worth a mention. */
const DEVIATIONS = 4;
const LEAST_CHANGE = 0.05;

/** Compares what some payers pay for transit with what they paid at the start, and tells a change from noise. */
export class Savings {
  private readonly recent: Rates;
  private readonly start: Rates;
  private readonly last: Float64Array;
  /** Over the steps of the start: each payer's cost squared, divided by the step's length. */
  private readonly squares: Float64Array;
  private startSteps = 0;

  constructor(payers: number) {
    this.recent = new Rates(payers, LONGEST_SECONDS);
    this.start = new Rates(payers, Number.POSITIVE_INFINITY);
    this.last = new Float64Array(payers);
    this.squares = new Float64Array(payers);
  }

  /** `costs` are the sums so far, in any unit. */
  update(costs: readonly number[], seconds: number, isStart: boolean): void {
    this.recent.update(costs, seconds);
    if (!isStart) return;
    this.start.update(costs, seconds);
    this.startSteps++;
    costs.forEach((cost, payer) => {
      this.squares[payer]! += (cost - this.last[payer]!) ** 2 / seconds;
      this.last[payer] = cost;
    });
  }

  /** The part of the cost at the start that is no longer paid; 0 if chance could explain it. */
  of(payer: number, secondsSinceIncident: number, costOfPacket: number): number {
    const windowSeconds = Math.max(SHORTEST_SECONDS, secondsSinceIncident);
    const [before, now] = [this.start.perSecond(payer), this.recent.perSecond(payer, windowSeconds)];
    if (before === 0) return 0;
    const startSeconds = this.start.secondsOf();
    // Of a second's cost: as the start showed it, but no less than if packets were bought one by one at random.
    const seen = (this.squares[payer]! - before ** 2 * startSeconds) / Math.max(1, this.startSteps - 1);
    const variance = Math.max(seen, before * costOfPacket);
    const noise = Math.sqrt(
      variance / startSeconds + (variance * Math.max(1, now / before)) / this.recent.secondsOf(windowSeconds),
    );
    return Math.abs(before - now) > Math.max(DEVIATIONS * noise, LEAST_CHANGE * before) ? 1 - now / before : 0;
  }
}
