import type { Census } from "./messages.js";

/** All counts are halved at this many Interests, so that old demand fades and the table stays bounded. */
const MEMORY_INTERESTS = 100_000;

/** How often each advertised name is asked for in the whole ISP, from its routers' censuses. */
export class Popularity {
  private readonly counts = new Map<number, number>();
  private interests = 0;

  add({ fromConsumers, fromIsps, names, counts }: Census): void {
    this.interests += fromConsumers + fromIsps;
    for (const [i, name] of names.entries()) this.counts.set(name, (this.counts.get(name) ?? 0) + counts[i]!);
    if (this.interests < MEMORY_INTERESTS) return;
    this.interests /= 2;
    for (const [name, count] of this.counts) {
      if (count < 0.5) this.counts.delete(name);
      else this.counts.set(name, count / 2);
    }
  }

  names(): Iterable<number> {
    return this.counts.keys();
  }

  shareOf(name: number): number {
    return this.counts.get(name)! / this.interests;
  }
}
