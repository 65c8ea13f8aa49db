import seedrandom from "seedrandom";

/** Draws uniformly from [0, 1), with 53 random bits. */
export type Random = () => number;

type StreamState = seedrandom.State.Tychei;
type Generator = seedrandom.StatefulPRNG<StreamState>;
const GENERATOR = Symbol("generator");

/** Scrambles 32 bits so that each input bit affects every output bit. */
export function mix32(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x21f0aaad);
  bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
  return bits ^ (bits >>> 15);
}

/** A 52-bit hash of a text, the same on every machine. */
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

/** The random stream of that name. It depends on the seed and the names alone, never on what else was drawn. */
export function randomStream(seed: number, ...names: (string | number)[]): Random {
  // Hashed first, so that streams whose names differ in one letter start far apart.
  return streamOf(seedrandom.tychei(hashText(JSON.stringify([seed, ...names])).toString(36), { state: true }));
}

/** How far a stream has come, as four 32-bit words. Nothing for any other function. */
export function stateOfStream(stream: object): StreamState | undefined {
  return (stream as { [GENERATOR]?: Generator })[GENERATOR]?.state();
}

/** A stream that goes on from that state. */
export function resumeStream(state: StreamState): Random {
  return streamOf(seedrandom.tychei("", { state }));
}

function streamOf(generator: Generator): Random {
  const { int32 } = generator;
  const stream = (): number => ((int32() >>> 11) * 2 ** 32 + (int32() >>> 0)) / 2 ** 53;
  stream[GENERATOR] = generator;
  return stream;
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
