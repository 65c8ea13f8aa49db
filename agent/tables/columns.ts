type Column = Float64Array | Int32Array | Uint8Array;

/** A copy of the column that is long enough to have `index`, filled up with zeros. */
export function grown<C extends Column>(column: C, index: number): C {
  let length = Math.max(8, column.length);
  while (length <= index) length *= 2;
  const longer = new (column.constructor as new (length: number) => C)(length);
  longer.set(column);
  return longer;
}

// What tables start with. Most routers of a large map never fill theirs, so nothing is allocated ahead of need.
export const NO_DOUBLES: Float64Array = new Float64Array(0);
export const NO_WORDS: Int32Array = new Int32Array(0);
export const NO_BYTES: Uint8Array = new Uint8Array(0);
