import type { Settings } from "../../shared/plan/plan.js";
import type { Popularity, ShotNoiseSpec } from "../../shared/scenario/popularity.js";
import type { SyntheticDemandPlan } from "../../shared/scenario/workload.js";
import { AliasTable } from "./alias-table.js";
import { oncePerRun } from "./once-per-run.js";
import type { RankLaw } from "./rank-law.js";
import { Taste } from "./taste.js";
import { UniformRanks } from "./uniform-ranks.js";
import { Weibull } from "./weibull.js";
import { Zipf } from "./zipf.js";

/** A larger table would miss the processor's caches, and gain little. */
const MOST_TABULATED_OBJECTS = 100_000;

type Stationary = Exclude<Popularity, ShotNoiseSpec>;
type Wants = Pick<SyntheticDemandPlan, "taste" | "objects">;

/** A group's lasting popularity: how likely each rank is, and which object has it. Flash crowds are no part of it. */
export class Ranking {
  readonly law: RankLaw;
  readonly objects: number;
  /** How many objects of the catalogue lie before its own. */
  private readonly skipped: number;
  private readonly taste: Taste | undefined;

  /** Nothing for shot noise, in which no object stays popular. */
  static of(demand: Wants & { popularity: Popularity }, settings: Settings): Ranking | undefined {
    return demand.popularity.type === "shot-noise" ? undefined : new Ranking(demand.popularity, demand, settings);
  }

  private constructor(popularity: Stationary, { taste, objects: range }: Wants, settings: Settings) {
    this.skipped = range ? range.from - 1 : 0;
    const objects = range ? range.to - this.skipped : settings.catalog.objects!;
    this.objects = objects;
    this.taste = taste && new Taste(objects, taste.shuffle, settings.seed, taste.name);
    this.law = oncePerRun(settings, { ...popularity, objects }, () => {
      const law = lawOf(popularity, objects);
      // Only the catalogue's own law gets a table, so that there is one however many ISPs have laws of their own.
      const common =
        objects === settings.catalog.objects &&
        JSON.stringify(popularity) === JSON.stringify(settings.catalog.popularity);
      return common && objects <= MOST_TABULATED_OBJECTS ? new AliasTable(law, objects) : law;
    });
  }

  objectAt(rank: number): number {
    return this.skipped + (this.taste === undefined ? rank : this.taste.objectAt(rank));
  }

  /** The `count` most popular objects, or all if there are fewer, from rank 1 on, with each one's share of requests. */
  top(count: number): { objects: Float64Array; probabilities: Float64Array } {
    const ranks = new Float64Array(Math.min(count, this.objects)).map((_, place) => place + 1);
    return {
      objects: ranks.map((rank) => this.objectAt(rank)),
      probabilities: ranks.map((rank) => this.law.probability(rank)),
    };
  }
}

function lawOf(popularity: Stationary, objects: number): RankLaw {
  switch (popularity.type) {
    case "zipf":
      return new Zipf(objects, popularity.alpha);
    case "zipf-mandelbrot":
      return new Zipf(objects, popularity.alpha, popularity.q);
    case "weibull":
      return new Weibull(objects, popularity.shape, popularity.scale);
    case "uniform":
      return new UniformRanks(objects);
  }
}
