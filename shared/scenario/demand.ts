import { z } from "zod";
import {
  byShape,
  byType,
  duration,
  inOrder,
  isMapping,
  label,
  namedOrMapping,
  oneOf,
  positiveDuration,
  section,
} from "./fields.js";
import { popularity } from "./popularity.js";
import { selectorSchema } from "./selector.js";
import { traceFields } from "./trace.js";

/** Of one ISP, over the whole run. */
export const MOST_GROUPS = 256;

const consumerCount = z.int().min(1).max(1e9);
const consumerRange = inOrder(
  section({
    min: consumerCount.describe("The fewest at a router"),
    max: consumerCount.describe("The most at a router"),
  }),
);

const arrivals = namedOrMapping("kind of arrivals", {
  poisson: section({ type: z.literal("poisson").describe("Exponential gaps, with the mean 1 / rate") }),
  exponential: section({
    type: z.literal("exponential").describe("Exponential gaps up to a cap, which raises the real rate"),
    cap: positiveDuration.describe("A longer gap is drawn again"),
  }),
  constant: section({ type: z.literal("constant").describe("Gaps of 1 / rate, from a random phase") }),
});
export type ArrivalsSpec = z.output<typeof arrivals>;

const think = byShape({
  mapping: byType("think time", {
    exponential: section({
      type: z.literal("exponential").describe("Each think time is drawn from an exponential distribution"),
      mean: positiveDuration.describe("Its mean, before any cap"),
      cap: positiveDuration.optional().describe("A longer time is drawn again"),
    }),
  }),
  other: duration,
});
/** From the end of a consumer's request to its next: so many nanoseconds, or drawn. */
export type Think = z.output<typeof think>;

const taste = section({
  shuffle: z.number().min(0).max(1).describe("The share of objects that change places in the ranking"),
  name: label.optional().describe("Those with one name shuffle alike; by default each ISP and group has its own"),
});

const flashCrowd = section({
  from: duration.describe("When it starts, counted from the start of the run"),
  duration: positiveDuration.describe("How long it lasts"),
  share: z.number().min(0).max(1).describe("Its share of the requests meanwhile"),
  objects: z.int().min(1).max(1e6).default(1).describe("How many new objects it wants, all equally"),
  rateFactor: z.number().min(0.001).max(1e6).default(1).describe("Multiplies every consumer's rate meanwhile"),
  name: label.optional().describe("Crowds with one name want the same objects; by default it is the starting time"),
});
export type FlashCrowd = z.output<typeof flashCrowd>;

const objectId = z.int().min(1);
export const objectRange = section({
  from: objectId.describe("The first object's id, counting from 1"),
  to: objectId.describe("The last object's id"),
}).refine(({ from, to }) => from <= to, "from must not be above to.");
export type ObjectRange = z.output<typeof objectRange>;

const commonFields = {
  at: selectorSchema.optional().describe("The routers with consumers; all by default"),
  rate: z.number().positive().max(1e12).optional().describe("Requests per second: each consumer's, or a whole trace's"),
  requests: z.int().min(0).optional().describe("The exact total of requests, the warm-up included"),
};

/** The keys of `demand` that mean nothing for a trace. */
export const drawnFields = {
  consumers: byShape({ mapping: consumerRange, other: consumerCount })
    .optional()
    .describe("How many at each router, or { min, max } to draw that; 1 by default"),
  arrivals: arrivals.optional().describe("How a consumer spaces its requests; poisson by default"),
  think: think.optional().describe("In place of rate: a consumer asks again this long after its last object has come"),
  popularity: popularity.optional().describe("How requests spread over the objects; by default the catalogue's"),
  objects: objectRange.optional().describe("The objects that are asked for; by default the whole catalogue"),
  taste: taste.optional().describe("Its own order of which objects are popular"),
  flashCrowds: z.array(flashCrowd).max(100).optional().describe("Surges of requests for new objects"),
  start: duration.optional().describe("When the consumers begin, counted from the start of the run"),
  end: duration.optional().describe("When they stop asking, counted from the start of the run"),
};

const wholeDemand = section({ ...commonFields, ...drawnFields, ...traceFields });
export type DemandSpec = z.output<typeof wholeDemand>;

const namedGroup = section({
  name: label.describe("Names its row in the results, and the group in events and in --set"),
  ...commonFields,
  ...drawnFields,
});
export type GroupSpec = z.output<typeof namedGroup>;

const group = oneOf(
  (value) =>
    isMapping(value) && "trace" in value
      ? "a group draws its requests. A trace is an ISP's whole demand: write demand: { trace: FILE }."
      : namedGroup,
  () => [namedGroup],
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

export const demandSchema = oneOf(
  (value) => {
    if (Array.isArray(value)) return groups;
    return isMapping(value) && "name" in value
      ? "only a group has a name. Make it a list: [{ name, ... }]."
      : wholeDemand;
  },
  () => [wholeDemand, groups],
);
