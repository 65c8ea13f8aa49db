import { hashUniform } from "./random.js";

const MOST_KEPT = 2 ** 16;
const KEY = 0x51ed270b;

/** The names whose hash is below `share`. */
export interface NameSample {
  share: number;
  names: Float64Array;
}

/**
 * Counts distinct names: exactly up to 65,536, and beyond that from those whose hash is small, to about 0.5%.
 * The count depends only on the set of names, not on their order or on how they were split and merged.
 */
export class DistinctNames {
  private share = 1;
  private readonly names = new Set<number>();

  add(name: number): void {
    if (hashUniform(KEY, name) >= this.share) return;
    this.names.add(name);
    while (this.names.size > MOST_KEPT) this.narrow(this.share / 2);
  }

  merge({ share, names }: NameSample): void {
    if (share < this.share) this.narrow(share);
    for (const name of names) this.add(name);
  }

  get count(): number {
    return this.names.size / this.share;
  }

  sample(): NameSample {
    return { share: this.share, names: Float64Array.from(this.names) };
  }

  private narrow(share: number): void {
    this.share = share;
    for (const name of this.names) if (hashUniform(KEY, name) >= share) this.names.delete(name);
  }
}
