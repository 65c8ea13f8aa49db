import { z } from "zod";
import { formatCount, NS_PER_SECOND } from "../base/units.js";
import { truncatedNormalMean } from "../maths/truncated-means.js";
import {
  byType,
  byteSize,
  duration,
  isMapping,
  label,
  oneOf,
  positiveByteSize,
  positiveDuration,
  section,
} from "./fields.js";
import { selectorSchema } from "./selector.js";
import { traceFields } from "./trace.js";

const MAX_OBJECTS = 1e12;
/** With fewer, a request might find no object alive. With more, their list outgrows memory. */
const LEAST_ALIVE = 50;
const MOST_ALIVE = 5e6;

/** One of the forms, by its `type`. A bare name stands for `{ type: name }`. */
function namedOrMapping<Forms extends Record<string, z.ZodType>>(noun: string, forms: Forms) {
  const schema: z.ZodType = z.preprocess(
    (value) => (typeof value === "string" ? { type: value } : value),
    byType(noun, forms),
  );
  return schema as z.ZodType<z.output<Forms[keyof Forms]>, z.input<Forms[keyof Forms]> | keyof Forms>;
}

const alpha = z.number().min(0).max(20);

const lifespans = oneOf((value) =>
  Array.isArray(value) ? z.array(positiveDuration).min(1).max(20) : positiveDuration.transform((one) => [one]),
);

const shotNoise = section({
  type: z.literal("shot-noise"),
  /** New objects per second. */
  births: z.number().positive(),
  lifespan: lifespans,
  /** Of the Pareto distribution of volumes. */
  shape: z.number().gt(1).default(2),
}).transform((noise, context) => {
  const meanLifespanNs = noise.lifespan.reduce((sum, ns) => sum + ns) / noise.lifespan.length;
  const alive = (noise.births * meanLifespanNs) / NS_PER_SECOND;
  if (alive < LEAST_ALIVE || alive > MOST_ALIVE) {
    const message =
      `births times lifespan is the number of objects alive, here ${formatCount(Math.floor(alive))}. ` +
      `Bring it between ${LEAST_ALIVE} and ${formatCount(MOST_ALIVE)}.`;
    context.addIssue({ code: "custom", message });
  }
  return noise;
});
export type ShotNoiseSpec = z.output<typeof shotNoise>;

const popularity = namedOrMapping("popularity", {
  zipf: section({ type: z.literal("zipf"), alpha }),
  "zipf-mandelbrot": section({ type: z.literal("zipf-mandelbrot"), alpha, q: z.number().min(0).max(1e6) }),
  weibull: section({
    type: z.literal("weibull"),
    shape: z.number().min(0.01).max(1, "must be at most 1: above that, rank 1 is not the most popular."),
    scale: z.number().min(0.01).max(1e15),
  }),
  uniform: section({ type: z.literal("uniform") }),
  "shot-noise": shotNoise,
});
export type Popularity = z.output<typeof popularity>;

const inOrder = ({ min, max }: { min: number; max: number }): boolean => min <= max;
const OUT_OF_ORDER = { path: ["max"], error: "must be at least min." };

const sizeDistribution = byType("size distribution", {
  uniform: section({ type: z.literal("uniform"), min: positiveByteSize, max: positiveByteSize }).refine(
    inOrder,
    OUT_OF_ORDER,
  ),
  normal: section({ type: z.literal("normal"), mean: positiveByteSize, deviation: byteSize }),
});
const size = oneOf((value) => (isMapping(value) ? sizeDistribution : positiveByteSize));

export const catalogSchema = section({
  objects: z.int().min(1).max(MAX_OBJECTS).optional(),
  popularity: popularity.optional(),
  size: size.prefault("1kB"),
  /** Without it, an object is one Data packet. */
  chunk: positiveByteSize.optional(),
  /** How long Data stays fresh in a store. */
  freshness: positiveDuration.optional(),
});
export type Catalog = z.output<typeof catalogSchema>;

const consumerCount = z.int().min(1).max(1e9);
const consumerRange = section({ min: consumerCount, max: consumerCount }).refine(inOrder, OUT_OF_ORDER);

const arrivals = namedOrMapping("kind of arrivals", {
  poisson: section({ type: z.literal("poisson") }),
  exponential: section({ type: z.literal("exponential"), cap: positiveDuration }),
  constant: section({ type: z.literal("constant") }),
});
export type ArrivalsSpec = z.output<typeof arrivals>;

const taste = section({
  /** The share of objects that change places in the ranking. */
  shuffle: z.number().min(0).max(1),
  /** ISPs with one name shuffle alike. It is the ISP's own by default. */
  name: label.optional(),
});

const flashCrowd = section({
  from: duration,
  duration: positiveDuration,
  /** Of the requests while it lasts. */
  share: z.number().min(0).max(1),
  objects: z.int().min(1).max(1e6).default(1),
  rateFactor: z.number().min(0.001).max(1e6).default(1),
  /** Crowds with one name want the same objects. It is the starting time by default. */
  name: label.optional(),
});
export type FlashCrowd = z.output<typeof flashCrowd>;

const objectId = z.int().min(1);
/** Some of the catalogue's objects, ends included. */
export const objectRange = section({ from: objectId, to: objectId }).refine(
  ({ from, to }) => from <= to,
  "from must not be above to.",
);
export type ObjectRange = z.output<typeof objectRange>;

const thinkLaw = byType("think time", {
  exponential: section({ type: z.literal("exponential"), mean: positiveDuration, cap: positiveDuration.optional() }),
});
const think = oneOf((value) => (isMapping(value) ? thinkLaw : duration));
/** From the end of a consumer's request to its next: so many nanoseconds, or drawn. */
export type Think = z.output<typeof think>;

/** The keys of `demand` that mean nothing for a trace. */
export const drawnFields = {
  think: think.optional(),
  objects: objectRange.optional(),
  start: duration.optional(),
  end: duration.optional(),
  consumers: oneOf((value) => (isMapping(value) ? consumerRange : consumerCount)).optional(),
  arrivals: arrivals.optional(),
  popularity: popularity.optional(),
  taste: taste.optional(),
  flashCrowds: z.array(flashCrowd).max(100).optional(),
};

const commonFields = {
  at: selectorSchema.optional(),
  rate: z.number().positive().max(1e12).optional(),
  requests: z.int().min(0).optional(),
};

/** Of one ISP, over the whole run. */
export const MOST_GROUPS = 256;

const wholeDemand = section({ ...commonFields, ...drawnFields, ...traceFields });
export type DemandSpec = z.output<typeof wholeDemand>;

const namedGroup = section({ name: label, ...commonFields, ...drawnFields });
export type GroupSpec = z.output<typeof namedGroup>;

const group = oneOf((value) =>
  isMapping(value) && "trace" in value
    ? "a group draws its requests. A trace is an ISP's whole demand: write demand: { trace: FILE }."
    : namedGroup,
);
const groups = z
  .array(group)
  .min(1)
  .max(MOST_GROUPS)
  .superRefine((all, context) => {
    const twice = all.findIndex(({ name }, place) => all.findIndex((other) => other.name === name) < place);
    if (twice >= 0)
      context.addIssue({ code: "custom", path: [twice, "name"], message: "is another group's too. Rename one." });
  });

export const demandSchema = oneOf((value) => {
  if (Array.isArray(value)) return groups;
  return isMapping(value) && "name" in value
    ? "only a group has a name. Make it a list: [{ name, ... }]."
    : wholeDemand;
});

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
