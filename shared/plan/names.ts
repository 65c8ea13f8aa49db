import { hashUniform } from "../maths/random.js";
import { FIRST_TRACE_OBJECT, FIRST_UNCACHEABLE_OBJECT } from "./trace-block.js";

/** The most chunks that one object may have. */
export const MAX_CHUNKS = 2 ** 30;

/**
 * The name of an object's first chunk. The others follow it, so objects must lie apart: those of the catalogue by
 * `stride`, the most chunks that one of them has, and the others by chance.
 */
export function firstNameOf(object: number, stride: number): number {
  if (stride === 1) return object;
  if (object < FIRST_UNCACHEABLE_OBJECT) return object * stride;
  if (object < FIRST_TRACE_OBJECT) return object;
  const high = Math.floor(hashUniform(1, object) * (2 ** 20 - 1));
  return FIRST_TRACE_OBJECT + high * 2 ** 32 + Math.floor(hashUniform(2, object) * 2 ** 32);
}

/** The id in the catalogue, for an object that has one. */
export function objectIdOf(firstName: number, stride: number): number {
  return firstName < FIRST_UNCACHEABLE_OBJECT ? firstName / stride : firstName;
}

/** An id for one request that no cache could serve. It lies anywhere by chance, with room for its chunks. */
export function uncacheableObject(key: number, serial: number): number {
  const high = Math.floor(hashUniform(key, 2 * serial) * (2 ** 16 - 1));
  return FIRST_UNCACHEABLE_OBJECT + high * 2 ** 32 + Math.floor(hashUniform(key, 2 * serial + 1) * 2 ** 32);
}

/** It takes an object's id, or the name of one of its chunks. */
export function isUncacheable(name: number): boolean {
  return name >= FIRST_UNCACHEABLE_OBJECT && name < FIRST_TRACE_OBJECT;
}
