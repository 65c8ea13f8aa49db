import { InputError } from "../../../shared/base/errors.js";

/** One of `count` parts of a sweep. `index` is from 1. */
export interface Shard {
  index: number;
  count: number;
}

export function checkShard({ index, count }: Shard): void {
  if (!(Number.isInteger(index) && Number.isInteger(count) && index >= 1 && index <= count)) {
    throw new InputError(`shard: expected i/n with i from 1 to n, found ${index}/${count}.`);
  }
}

/** Runs are dealt in turn, so that the slow points of a grid, which lie together, are spread over the shards. */
export function shareOf<Run>(runs: readonly Run[], shard: Shard | undefined): Run[] {
  return runs.filter((_, place) => !shard || place % shard.count === shard.index - 1);
}
