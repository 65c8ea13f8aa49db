import { NS_PER_SECOND } from "../../shared/base/units.js";
import { countAtMost } from "../../shared/maths/bisect.js";
import { Stream } from "../../shared/maths/random.js";
import type { ShotNoiseSpec } from "../../shared/scenario/popularity.js";
import { firstNewObject } from "./new-objects.js";

// ISPs draw their next requests ahead of the clock, each by a gap of its own, so several periods are in use at once.
const KEPT_OBJECTS = 1e6;
const LEAST_KEPT_PERIODS = 4;
const MOST_KEPT_PERIODS = 1000;

const exponential = (random: Stream): number => -Math.log(1 - random.next());

/** The objects that are born in one period, which is as long as their lifespan. */
export class Generation {
  /** From the start of the period, ascending. */
  readonly birthsNs: number[] = [];
  /** The sum of the volumes of the objects before each, and at the end of all. */
  readonly volumesBefore = [0];

  constructor(
    readonly firstObject: number,
    periodNs: number,
    meanGapNs: number,
    shape: number,
    random: Stream,
  ) {
    let volumes = 0;
    for (let ns = meanGapNs * exponential(random); ns < periodNs; ns += meanGapNs * exponential(random)) {
      volumes += Math.exp(exponential(random) / shape);
      this.birthsNs.push(ns);
      this.volumesBefore.push(volumes);
    }
  }

  volumeBornBy(ns: number): number {
    return this.volumesBefore[countAtMost(this.birthsNs, ns)]!;
  }

  objectAt(volume: number): number {
    return this.firstObject + Math.min(this.birthsNs.length, countAtMost(this.volumesBefore, volume)) - 1;
  }
}

/** The objects of one lifespan. Those alive are the end of one generation and the start of the next. */
export class Population {
  /** The sum of volume over lifespan, for the objects alive at the time last moved to. */
  weight = 0;
  private older!: Generation;
  private younger!: Generation;
  private deadVolume = 0;
  private olderVolume = 0;
  /** Only to save time: a generation that was dropped comes out the same again. */
  private readonly generations = new Map<number, Generation>();
  private readonly keptPeriods: number;

  constructor(
    private readonly seed: number,
    private readonly name: string,
    private readonly lifespanNs: number,
    private readonly meanGapNs: number,
    private readonly shape: number,
  ) {
    const affordable = (KEPT_OBJECTS * meanGapNs) / lifespanNs;
    this.keptPeriods = Math.max(LEAST_KEPT_PERIODS, Math.min(MOST_KEPT_PERIODS, affordable));
  }

  moveTo(timeNs: number): void {
    const period = Math.floor(timeNs / this.lifespanNs);
    const offsetNs = timeNs - period * this.lifespanNs;
    // At the start this is period -1, which is what puts the process in its steady state.
    this.older = this.generation(period - 1);
    this.younger = this.generation(period);
    this.deadVolume = this.older.volumeBornBy(offsetNs);
    this.olderVolume = this.older.volumesBefore.at(-1)! - this.deadVolume;
    this.weight = (this.olderVolume + this.younger.volumeBornBy(offsetNs)) / this.lifespanNs;
  }

  /** The object at a point between 0 and `weight`. */
  objectAt(point: number): number {
    const volume = point * this.lifespanNs;
    return volume < this.olderVolume
      ? this.older.objectAt(this.deadVolume + volume)
      : this.younger.objectAt(volume - this.olderVolume);
  }

  private generation(period: number): Generation {
    let generation = this.generations.get(period);
    if (generation === undefined) {
      if (this.generations.size >= this.keptPeriods) this.generations.delete(this.generations.keys().next().value!);
      const random = new Stream(this.seed, this.name, period);
      const firstObject = firstNewObject(this.name, period);
      generation = new Generation(firstObject, this.lifespanNs, this.meanGapNs, this.shape, random);
      this.generations.set(period, generation);
    }
    return generation;
  }
}

/**
 * The shot noise model of Traverso et al., "Temporal locality in today's content caching: why it matters and how to
 * model it". Objects are born as a Poisson process, and spread a Pareto volume evenly over their lifespan. What is
 * alive follows from the seed and the time alone, whichever times were asked about before.
 */
export class ShotNoise {
  private readonly populations: Population[];

  constructor({ births, lifespan, shape }: ShotNoiseSpec, seed: number) {
    const meanGapNs = (NS_PER_SECOND * lifespan.length) / births;
    this.populations = lifespan.map(
      (ns, place) => new Population(seed, `shot noise ${place} ${births} ${ns} ${shape}`, ns, meanGapNs, shape),
    );
  }

  draw(timeNs: number, random: Stream): number {
    const { populations } = this;
    let weight = 0;
    for (const population of populations) {
      population.moveTo(timeNs);
      weight += population.weight;
    }
    let point = random.next() * weight;
    let place = 0;
    while (place < populations.length - 1 && point >= populations[place]!.weight) point -= populations[place++]!.weight;
    return populations[place]!.objectAt(point);
  }
}
