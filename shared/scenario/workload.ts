import { z } from "zod";
import { truncatedNormalMean } from "../maths/truncated-means.js";
import type { ArrivalsSpec, FlashCrowd, ObjectRange, Think } from "./demand.js";
import { byShape, byType, byteSize, inOrder, positiveByteSize, positiveDuration, section } from "./fields.js";
import { type Popularity, popularity } from "./popularity.js";
import type { SizeMeaning } from "./trace.js";

const MAX_OBJECTS = 1e12;

const sizeDistribution = byType("size distribution", {
  uniform: inOrder(
    section({
      type: z.literal("uniform").describe("Every whole number of bytes between the two is as likely"),
      min: positiveByteSize.describe("The smallest size"),
      max: positiveByteSize.describe("The largest size"),
    }),
  ),
  normal: section({
    type: z.literal("normal").describe("A normal distribution. A size below 1 byte is drawn again"),
    mean: positiveByteSize.describe("Its mean, before any is drawn again"),
    deviation: byteSize.describe("Its standard deviation"),
  }),
});

export const catalogSchema = section({
  objects: z
    .int()
    .min(1)
    .max(MAX_OBJECTS)
    .optional()
    .describe("The number of objects. Shot noise and traces do not need it"),
  popularity: popularity.optional().describe("How requests spread over the objects"),
  size: byShape({ mapping: sizeDistribution, other: positiveByteSize })
    .prefault("1kB")
    .describe("Each object's size, such as `1MB`, or a distribution of sizes"),
  chunk: positiveByteSize
    .optional()
    .describe("The size of the chunks in which objects are fetched; by default the whole object"),
  freshness: positiveDuration
    .optional()
    .describe("How long a cached copy may answer Interests, counted afresh in each cache; by default for ever"),
});
export type Catalog = z.output<typeof catalogSchema>;

/** The mean over the catalogue's objects, whatever their popularity. */
export function meanSizeBytes(size: Catalog["size"]): number {
  if (typeof size === "number") return size;
  return size.type === "uniform" ? (size.min + size.max) / 2 : truncatedNormalMean(size.mean, size.deviation, 1);
}

export interface SyntheticDemandPlan {
  kind: "synthetic";
  /** If it is one of an ISP's groups. */
  name?: string | undefined;
  routers: Int32Array;
  /** How many consumers each of `routers` has. */
  consumers: Float64Array;
  /** Each consumer's requests per second. In a closed loop it is only a guess, which takes answers to come at once. */
  rate: number;
  /** Makes it a closed loop, to which `arrivals` does not apply. */
  think?: Think | undefined;
  requests: number;
  arrivals: ArrivalsSpec;
  popularity: Popularity;
  /** Without one, an object's id is its rank. */
  taste?: { shuffle: number; name: string } | undefined;
  flashCrowds: FlashCrowd[];
  /** What its ranks stand for, if not the whole catalogue. */
  objects?: ObjectRange | undefined;
  startNs?: number | undefined;
  endNs?: number | undefined;
}

export interface GroupedDemandPlan {
  kind: "groups";
  /** Those of all groups. */
  routers: Int32Array;
  /** In the order of their names. */
  groups: SyntheticDemandPlan[];
}

export interface TraceDemandPlan {
  kind: "trace";
  sizeOf: SizeMeaning;
  routers: Int32Array;
  blocks: number;
}

export type DrawnDemandPlan = SyntheticDemandPlan | GroupedDemandPlan;
export type DemandPlan = DrawnDemandPlan | TraceDemandPlan;

/** An ISP's groups, or its drawn demand as the only one. A trace has none. */
export function groupsOf(demand: DemandPlan | undefined): SyntheticDemandPlan[] {
  if (demand?.kind === "groups") return demand.groups;
  return demand?.kind === "synthetic" ? [demand] : [];
}
