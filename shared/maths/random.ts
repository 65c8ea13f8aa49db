import seedrandom from "seedrandom";

/** Draws uniformly from [0, 1), with 53 random bits. */
export type Random = () => number;

/** Scrambles 32 bits so that each input bit affects every output bit. */
export function mix32(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x21f0aaad);
  bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
  return bits ^ (bits >>> 15);
}

/**
 * A 52-bit hash of a text, the same on every machine. It names a trace's objects, so that ISPs agree on them without
 * sharing a table. Among 10 million names, the chance of any collision is about 1%.
 */
export function hashText(text: string): number {
  let low = 0x3c6ef372;
  let high = text.length;
  for (let i = 0; i < text.length; i++) {
    low = mix32(low ^ text.charCodeAt(i));
    high = (Math.imul(high, 0x2c1b3c6d) + low) | 0;
    low ^= high >>> 7;
  }
  return (mix32(high) >>> 12) * 2 ** 32 + (mix32(low ^ high) >>> 0);
}

/** A 32-bit key for `hashUniform`, from the seed and what it is used for. */
export function hashKey(seed: number, ...names: (string | number)[]): number {
  return hashText(JSON.stringify([seed, ...names])) | 0;
}

/** A number in (0, 1) that depends only on the key and on `id`, a whole number below 2^53. */
export function hashUniform(key: number, id: number): number {
  return ((mix32(mix32(key ^ id) + ((id / 2 ** 32) | 0) + key) >>> 0) + 0.5) / 2 ** 32;
}

/**
 * The random stream of a name. It depends on the seed and the names alone, never on what else was drawn.
 *
 * It gives the numbers of seedrandom's Tyche-i (Neves and Araujo, 2011), which also seeds it. The steps are taken here,
 * because each router has streams, and one of the library's is a dozen objects that a checkpoint cannot save.
 */
export class Stream {
  private a = 0;
  private b = 0;
  private c = 0;
  private d = 0;

  constructor(seed: number, ...names: (string | number)[]) {
    // Hashed first, so that streams whose names differ in one letter start far apart.
    const text = hashText(JSON.stringify([seed, ...names])).toString(36);
    ({ a: this.a, b: this.b, c: this.c, d: this.d } = seedrandom.tychei(text, { state: true }).state());
  }

  /** Draws uniformly from [0, 1), with 53 random bits. */
  next(): number {
    return ((this.step() >>> 11) * 2 ** 32 + (this.step() >>> 0)) / 2 ** 53;
  }

  private step(): number {
    const halfB = rotated(this.b, 25) ^ this.c;
    const halfC = (this.c - this.d) | 0;
    const halfD = rotated(this.d, 24) ^ this.a;
    const halfA = (this.a - halfB) | 0;
    this.b = rotated(halfB, 20) ^ halfC;
    this.c = (halfC - halfD) | 0;
    // The library shifts `c` in here, where the paper rotates `d`. Every stored result depends on it.
    this.d = (halfD << 16) ^ (this.c >>> 16) ^ halfA;
    this.a = (halfA - this.b) | 0;
    return this.a;
  }
}

function rotated(bits: number, leftBy: number): number {
  return (bits << leftBy) | (bits >>> (32 - leftBy));
}

/** A `Stream` as a function. */
export function randomStream(seed: number, ...names: (string | number)[]): Random {
  const stream = new Stream(seed, ...names);
  return () => stream.next();
}

/** `count` of the items, each subset being equally likely. */
export function sample<T>(items: readonly T[], count: number, random: Random): T[] {
  const pool = [...items];
  for (let i = 0; i < count; i++) {
    const j = i + Math.floor(random() * (pool.length - i));
    [pool[i], pool[j]] = [pool[j]!, pool[i]!];
  }
  return pool.slice(0, count);
}
