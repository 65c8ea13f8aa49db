import type { Stream } from "../../shared/maths/random.js";
import type { Settings } from "../../shared/plan/plan.js";
import type { FlashCrowd } from "../../shared/scenario/demand.js";
import type { SyntheticDemandPlan } from "../../shared/scenario/workload.js";
import { firstNewObject } from "./new-objects.js";
import { oncePerRun } from "./once-per-run.js";
import { Ranking } from "./ranking.js";
import { ShotNoise } from "./shot-noise.js";

/** What an ISP's consumers ask for at a given time. */
export class ObjectChoice {
  /** The object last drawn. */
  object = 0;
  /** Its rank, or 0 if it has none. */
  rank = 0;
  private readonly ranking: Ranking | undefined;
  private readonly shotNoise: ShotNoise | undefined;
  private readonly crowds: FlashCrowd[];
  private readonly firstCrowdObjects: number[];

  constructor(demand: SyntheticDemandPlan, settings: Settings) {
    const { popularity } = demand;
    this.ranking = Ranking.of(demand, settings);
    this.shotNoise =
      popularity.type === "shot-noise"
        ? oncePerRun(settings, popularity, () => new ShotNoise(popularity, settings.seed))
        : undefined;
    this.crowds = demand.flashCrowds;
    this.firstCrowdObjects = this.crowds.map(({ name, from }) => firstNewObject("flash crowd", name ?? from));
  }

  draw(timeNs: number, random: Stream): void {
    this.rank = 0;
    if (this.crowds.length > 0 && this.joinCrowd(timeNs, random)) return;
    if (this.ranking === undefined) {
      this.object = this.shotNoise!.draw(timeNs, random);
      return;
    }
    this.rank = this.ranking.law.draw(random);
    this.object = this.ranking.objectAt(this.rank);
  }

  /** Draws nothing while there is no crowd, so a run is the same as one without crowds until the first begins. */
  private joinCrowd(timeNs: number, random: Stream): boolean {
    let point = -1;
    for (let place = 0; place < this.crowds.length; place++) {
      const { from, duration, share, objects } = this.crowds[place]!;
      if (timeNs < from || timeNs >= from + duration) continue;
      if (point < 0) point = random.next();
      if (point < share) {
        this.object = this.firstCrowdObjects[place]! + Math.floor(random.next() * objects);
        return true;
      }
      point -= share;
    }
    return false;
  }
}
