import type { Random } from "../../shared/maths/random.js";
import type { RankLaw } from "./rank-law.js";

export class UniformRanks implements RankLaw {
  constructor(private readonly objects: number) {}

  draw(random: Random): number {
    return 1 + Math.floor(random() * this.objects);
  }

  probability(): number {
    return 1 / this.objects;
  }
}
