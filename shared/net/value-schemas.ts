import { z } from "zod";

export const index = z.int().min(0);
export const agentNumber = index.max(255);
/** Finite, as all of zod's numbers are. */
export const amount = z.number().min(0);
/** Infinite for never. */
export const time = z.union([amount, z.literal(Number.POSITIVE_INFINITY)]);
export const integers = z.custom<Int32Array>((value) => value instanceof Int32Array);
export const amounts = z.custom<Float64Array>(
  (value) => value instanceof Float64Array && value.every((each) => each >= 0 && each < Number.POSITIVE_INFINITY),
);
