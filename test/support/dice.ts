import { randomStream } from "../../shared/maths/random.js";

export class Dice {
  constructor(seed) {
    this.random = randomStream(seed, "scenario");
  }
  int(least, most) {
    return least + Math.floor(this.random() * (most - least + 1));
  }
  pick(...choices) {
    return choices[this.int(0, choices.length - 1)];
  }
  chance(probability) {
    return this.random() < probability;
  }
  /** The keys, now and then. */
  maybe(probability, keys) {
    return this.chance(probability) ? keys() : {};
  }
  times(count, make) {
    return Array.from({ length: count }, (_, index) => make(index));
  }
}
