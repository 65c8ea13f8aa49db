import { hashKey, hashUniform, mix32 } from "../../shared/maths/random.js";

const ROUNDS = 6;

/**
 * An ISP's own order of the catalogue: a bijection from ranks to objects, with no table.
 *
 * Which objects move depends on the seed alone, so ISPs that shuffle the same share agree on all the others. Those
 * that move are permuted among themselves, by walking a permutation of a square until it comes to one of them again.
 */
export class Taste {
  private readonly side: number;
  private readonly moveKey: number;
  private readonly orderKey: number;

  constructor(
    private readonly objects: number,
    private readonly shuffle: number,
    seed: number,
    name: string,
  ) {
    this.side = Math.ceil(Math.sqrt(objects));
    this.moveKey = hashKey(seed, "shuffled objects");
    this.orderKey = hashKey(seed, "taste", name);
  }

  objectAt(rank: number): number {
    if (!this.moves(rank)) return rank;
    let object = rank;
    do object = this.permute(object - 1) + 1;
    while (object > this.objects || !this.moves(object));
    return object;
  }

  private moves(object: number): boolean {
    return hashUniform(this.moveKey, object) < this.shuffle;
  }

  /** A Feistel network on a cell's row and column. */
  private permute(cell: number): number {
    const { side } = this;
    let row = Math.floor(cell / side);
    let column = cell - row * side;
    for (let round = 0; round < ROUNDS; round++) {
      const mixed = (row + (mix32(mix32(this.orderKey + round) ^ column) >>> 2)) % side;
      row = column;
      column = mixed;
    }
    return row * side + column;
  }
}
