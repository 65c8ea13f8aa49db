import { z } from "zod";
import { byType, positiveByteSize, positiveDuration, section } from "./fields.js";
import { selectorSchema } from "./selector.js";
import { traceFields } from "./trace.js";

const MAX_OBJECTS = 1e12;

const popularity = byType("popularity", {
  zipf: section({ type: z.literal("zipf"), alpha: z.number().min(0).max(20) }),
});
export type Popularity = z.output<typeof popularity>;

export const catalogSchema = section({
  objects: z.int().min(1).max(MAX_OBJECTS).optional(),
  popularity: popularity.optional(),
  size: positiveByteSize.prefault("1kB"),
  /** How long Data stays fresh in a store. */
  freshness: positiveDuration.optional(),
});
export type Catalog = z.output<typeof catalogSchema>;

export const demandSchema = section({
  at: selectorSchema.optional(),
  consumers: z.int().min(1).max(1e9).optional(),
  rate: z.number().positive().max(1e12).optional(),
  requests: z.int().min(0).optional(),
  ...traceFields,
});
export type DemandSpec = z.output<typeof demandSchema>;

export function meanSizeBytes(size: Catalog["size"]): number {
  return size;
}

export interface SyntheticDemandPlan {
  kind: "synthetic";
  routers: Int32Array;
  /** How many consumers each of `routers` has. */
  consumers: Float64Array;
  /** Each consumer's requests per second. */
  rate: number;
  requests: number;
  popularity: Popularity;
}

export interface TraceDemandPlan {
  kind: "trace";
  routers: Int32Array;
  blocks: number;
}
