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
  poisson: section({
    type: z
      .literal("poisson")
      .describe("The gaps between a consumer's requests are exponential, with the mean 1 / `rate`"),
  }),
  exponential: section({
    type: z
      .literal("exponential")
      .describe("The gaps are exponential but capped, as in ns-3, which raises the real rate"),
    cap: positiveDuration.describe("The longest gap. A longer one is drawn again"),
  }),
  constant: section({
    type: z.literal("constant").describe("Every gap is 1 / `rate`, and the first request comes at a random phase"),
  }),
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
  name: label.optional().describe("ISPs and groups that give the same name and share rank the objects alike"),
});

const flashCrowd = section({
  from: duration.describe("When the crowd starts"),
  duration: positiveDuration.describe("How long the crowd lasts"),
  share: z.number().min(0).max(1).describe("Its share of the requests in that time, from 0 to 1"),
  objects: z.int().min(1).max(1e6).default(1).describe("How many new objects it asks for, all equally often"),
  rateFactor: z.number().min(0.001).max(1e6).default(1).describe("The factor on every consumer's rate in that time"),
  name: label
    .optional()
    .describe("Crowds with the same name ask for the same objects, in any ISP; by default its `from`"),
});
export type FlashCrowd = z.output<typeof flashCrowd>;

const objectId = z.int().min(1);
export const objectRange = section({
  from: objectId.describe("The first object's id, counting from 1"),
  to: objectId.describe("The last object's id"),
}).refine(({ from, to }) => from <= to, '"from" must not be above "to".');
export type ObjectRange = z.output<typeof objectRange>;

const commonFields = {
  at: selectorSchema.optional().describe("The routers with consumers; `all` by default"),
  rate: z
    .number()
    .positive()
    .max(1e12)
    .optional()
    .describe("The requests per second of each consumer, or of a whole trace"),
  requests: z.int().min(0).optional().describe("The exact total of requests, the warm-up included"),
};

/** The keys of `demand` that mean nothing for a trace. */
export const drawnFields = {
  consumers: byShape({ mapping: consumerRange, other: consumerCount })
    .optional()
    .describe("The consumers at each router, or `{ min, max }` to draw their number; 1 by default"),
  arrivals: arrivals.optional().describe("How a consumer spaces its requests; `poisson` by default"),
  think: think
    .optional()
    .describe(
      "A consumer's pause between getting an object and asking for the next, in place of `rate` and `arrivals`",
    ),
  popularity: popularity.optional().describe("How requests spread over the objects; by default the catalogue's"),
  objects: objectRange
    .optional()
    .describe(
      "The range `{ from, to }` that is asked for. Its first object has rank 1; by default the whole catalogue",
    ),
  taste: taste.optional().describe("A ranking of the objects that differs from the catalogue's"),
  flashCrowds: z.array(flashCrowd).max(100).optional().describe("A list of surges of requests for new objects"),
  start: duration.optional().describe("The time of the run at which the consumers begin; 0 by default"),
  end: duration.optional().describe("The time of the run at which the consumers stop asking"),
};

const wholeDemand = section({ ...commonFields, ...drawnFields, ...traceFields });
export type DemandSpec = z.output<typeof wholeDemand>;

const namedGroup = section({
  name: label.describe("The group's name in the results, in events and in `--set`"),
  ...commonFields,
  ...drawnFields,
});
export type GroupSpec = z.output<typeof namedGroup>;

const group = oneOf(
  (value) =>
    isMapping(value) && "trace" in value
      ? "a group cannot replay a trace. A trace is an ISP's whole demand: write demand: { trace: FILE }."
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
      context.addIssue({
        code: "custom",
        path: [twice, "name"],
        message: "another group has this name too. Rename one.",
      });
  });

export const demandSchema = oneOf(
  (value) => {
    if (Array.isArray(value)) return groups;
    return isMapping(value) && "name" in value
      ? "only a group in a list has a name. Remove the name, or write a list: [{ name, ... }]."
      : wholeDemand;
  },
  () => [wholeDemand, groups],
);
