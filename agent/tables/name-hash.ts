import { mix32 } from "../../shared/maths/random.js";

/**
 * Hashes a whole number below 2^53, for a table that takes the low bits. Names that follow each other mostly have
 * hashes that do: the chunks of a download then lie side by side, and a large table is not read at random.
 */
export function hashName(name: number): number {
  return (mix32((name >>> 8) + Math.imul((name * 2 ** -32) | 0, 0x85ebca6b)) + (name & 0xff)) | 0;
}
