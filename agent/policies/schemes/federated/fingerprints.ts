import { hashKey, hashUniform } from "../../../../shared/maths/random.js";

/** A fingerprint starts with the name's position on the ring, so a partner can tell its own home for a name it never sees. */
export const POSITION_BITS = 24;
export const MOST_BITS = 2 * POSITION_BITS;
export const POSITIONS = 2 ** POSITION_BITS;

/** The hashes of names, which are the same in all ISPs. */
export class NameHashes {
  private readonly positionKey: number;
  private readonly restKey: number;

  constructor(seed: number) {
    this.positionKey = hashKey(seed, "federated", "position");
    this.restKey = hashKey(seed, "federated", "fingerprint");
  }

  positionOf(name: number): number {
    return (hashUniform(this.positionKey, name) * POSITIONS) | 0;
  }

  fingerprintOf(name: number, bits: number): number {
    const span = spanOf(bits);
    return this.positionOf(name) * span + Math.floor(hashUniform(this.restKey, name) * span);
  }
}

export function positionIn(fingerprint: number, bits: number): number {
  return Math.floor(fingerprint / spanOf(bits));
}

/** The fewest at which an absent name matches one of so many with at most that chance. */
export function bitsFor(entries: number, falsePositives: number): number {
  let bits = POSITION_BITS;
  while (bits < MOST_BITS && entries > falsePositives * POSITIONS * spanOf(bits)) bits++;
  return bits;
}

/** How many fingerprints share a position. */
function spanOf(bits: number): number {
  return 1 << (bits - POSITION_BITS);
}

/** A fingerprint, and in one more bit whether its name has come or gone. A summary is a set, so a repeat does no harm. */
export type Toggle = number;

export const toggleOf = (fingerprint: number, isHeld: boolean): Toggle => 2 * fingerprint + Number(isHeld);
export const fingerprintIn = (toggle: Toggle): number => Math.floor(toggle / 2);
export const isComing = (toggle: Toggle): boolean => toggle !== 2 * fingerprintIn(toggle);
