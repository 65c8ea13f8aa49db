import type { Stream } from "../../shared/maths/random.js";

/** The time between two requests of one consumer. */
export interface Gaps {
  /** The wait that remains at a random instant. Starting with it puts the consumers in their steady state at once. */
  firstNs(random: Stream): number;
  nextNs(random: Stream): number;
}

export class ConstantGaps implements Gaps {
  constructor(private readonly gapNs: number) {}

  firstNs(random: Stream): number {
    return random.next() * this.gapNs;
  }

  nextNs(): number {
    return this.gapNs;
  }
}

/** Exponential gaps, distributed as if one above the cap were drawn again, which is what ns-3 does. */
export class CappedGaps implements Gaps {
  private readonly massBelowCap: number;

  constructor(
    private readonly meanNs: number,
    private readonly capNs: number,
  ) {
    this.massBelowCap = -Math.expm1(-capNs / meanNs);
  }

  firstNs(random: Stream): number {
    // A remaining wait's density goes with the chance of a longer gap. At least half of these tries are accepted.
    for (;;) {
      const ns = this.nextNs(random);
      if (random.next() * this.massBelowCap <= -Math.expm1((ns - this.capNs) / this.meanNs)) return ns;
    }
  }

  nextNs(random: Stream): number {
    return -this.meanNs * Math.log1p(-random.next() * this.massBelowCap);
  }
}

/** Consumers that each keep their own time, in a heap by their next request. */
export class RenewalProcess {
  steadyNs = 0;
  place = 0;
  /** One longer than there are consumers, and infinite there, so that every left child has a sibling. */
  private readonly dueNs: Float64Array;
  private readonly places: Int32Array;

  constructor(
    consumers: Float64Array,
    private readonly gaps: Gaps,
    private readonly random: Stream,
  ) {
    let unplaced = consumers.reduce((sum, count) => sum + count);
    this.dueNs = new Float64Array(unplaced + 1).fill(Number.POSITIVE_INFINITY);
    this.places = new Int32Array(unplaced);
    consumers.forEach((count, place) => {
      for (let i = 0; i < count; i++) this.sink(--unplaced, gaps.firstNs(random), place);
    });
  }

  advance(): void {
    this.steadyNs = this.dueNs[0]!;
    this.place = this.places[0]!;
    this.sink(0, this.steadyNs + this.gaps.nextNs(this.random), this.place);
  }

  private sink(from: number, ns: number, place: number): void {
    const { dueNs, places } = this;
    let hole = from;
    for (let child = 2 * hole + 1; child < places.length; child = 2 * hole + 1) {
      // Added, not branched on: which child is earlier cannot be predicted.
      child += +(dueNs[child + 1]! < dueNs[child]!);
      if (ns <= dueNs[child]!) break;
      dueNs[hole] = dueNs[child]!;
      places[hole] = places[child]!;
      hole = child;
    }
    dueNs[hole] = ns;
    places[hole] = place;
  }
}
