import { lruMissRatio } from "../../../shared/maths/che.js";
import type { Popularity } from "../../../shared/scenario/popularity.js";

/** Stand in for the popularity and the catalogue of a trace, and of shot noise. */
const USUAL_ALPHA = 0.8;
const USUAL_OBJECTS = 1e6;

/** Guesses the hit ratio of a first cache, which is taken to be an LRU. */
export class HitRatios {
  private readonly known = new Map<number, number>();
  /** Of the ranks, in bins that grow by half. */
  private readonly counts: number[] = [];
  private readonly shares: number[];

  constructor(popularity: Popularity | undefined, objects = USUAL_OBJECTS) {
    const weights: number[] = [];
    for (let first = 1, next = 2; first <= objects; first = next, next = Math.ceil(1.5 * next)) {
      const last = Math.min(objects, next - 1);
      this.counts.push(last - first + 1);
      weights.push(weightOf(Math.sqrt(first * last), popularity));
    }
    const total = weights.reduce((sum, weight, bin) => sum + weight * this.counts[bin]!, 0);
    this.shares = weights.map((weight) => weight / total);
  }

  at(objectsHeld: number): number {
    return objectsHeld < 1 ? 0 : this.atStep(Math.round(4 * Math.log2(objectsHeld)));
  }

  /** The same without steps, for whoever compares sizes that are close. */
  smoothlyAt(objectsHeld: number): number {
    if (objectsHeld < 1) return 0;
    const exact = 4 * Math.log2(objectsHeld);
    const step = Math.floor(exact);
    return this.atStep(step) + (exact - step) * (this.atStep(step + 1) - this.atStep(step));
  }

  private atStep(step: number): number {
    if (!this.known.has(step)) this.known.set(step, 1 - lruMissRatio(this.shares, 2 ** (step / 4), this.counts));
    return this.known.get(step)!;
  }
}

function weightOf(rank: number, popularity: Popularity | undefined): number {
  switch (popularity?.type) {
    case "uniform":
      return 1;
    case "zipf":
      return rank ** -popularity.alpha;
    case "zipf-mandelbrot":
      return ((rank + popularity.q) / (1 + popularity.q)) ** -popularity.alpha;
    case "weibull": {
      const { scale, shape } = popularity;
      return rank ** (shape - 1) * Math.exp((1 / scale) ** shape - (rank / scale) ** shape);
    }
    default:
      return rank ** -USUAL_ALPHA;
  }
}
