import { z } from "zod";
import { cacheSchema } from "./cache.js";
import { demandSchema, objectRange } from "./demand.js";
import {
  bandwidth,
  byShape,
  capacity,
  duration,
  isMapping,
  label,
  lossRate,
  money,
  oneOf,
  orNone,
  positiveDuration,
  section,
  show,
} from "./fields.js";
import { forwardingSchema } from "./forwarding.js";
import { incidentSchema, privateIncidentSchema } from "./incidents.js";
import { internetSchema } from "./internet.js";
import { matchSchema } from "./match.js";
import { measureSchema } from "./measure.js";
import type { PolicyNames } from "./policy.js";
import { policyChoice } from "./policy-choice.js";
import { selectorSchema } from "./selector.js";
import { topologySchema } from "./topology.js";
import { transferSchema } from "./transfer.js";
import { catalogSchema } from "./workload.js";

export const SCENARIO_VERSION = 1;

/** A list, or its only item. */
function oneOrMore<S extends z.ZodType>(item: S): z.ZodType<z.output<S>[], z.input<S> | z.input<S>[]> {
  return byShape({ mapping: item.transform((one) => [one]), other: z.array(item) }) as never;
}

const byVolume = section({ perGB: money.describe("The price of 10^9 bytes of Data payload") });
const byPercentile = section({
  perMbps: money.describe(
    "The price of each Mbps at the 95th percentile of the load. The measured time is one billing period",
  ),
  interval: positiveDuration
    .optional()
    .describe(
      "The length of each sample for `perMbps`; by default `5min`, or a hundredth of the measured time if less",
    ),
});
const price = oneOf(
  (value) => {
    if (isMapping(value) && "perGB" in value) return byVolume;
    if (isMapping(value) && "perMbps" in value) return byPercentile;
    return "expected { perGB: 0.02 }, or { perMbps: 0.5 } for billing at the 95th percentile.";
  },
  () => [byVolume, byPercentile],
);
export type PriceSpec = z.output<typeof price>;

const medium = {
  delay: duration.describe("The one-way delay, such as `5ms`"),
  bandwidth: bandwidth.optional().describe("The bandwidth in each direction, such as `10Gbps`; unlimited by default"),
  queue: capacity
    .optional()
    .describe("The queue's capacity in packets or bytes, which needs a bandwidth; 1,000 packets by default"),
  loss: lossRate.optional().describe("The chance of losing a packet, such as `0.01` or `1%`"),
};

const transitLink = section({
  at: selectorSchema.describe("The routers that each have such a link"),
  ...medium,
  price: price.optional().describe("What the ISP pays for the Data that comes in"),
  hops: z
    .number()
    .min(0)
    .max(1000)
    .default(0)
    .describe("The hops beyond the link, which count in `meanHops`. It may be a fraction"),
});
export type TransitSpec = z.output<typeof transitLink>;

const objectId = z.int().min(1);
const part = section({
  part: objectId.describe("Which of the parts, from 1"),
  of: objectId.describe("Into how many parts the ids are dealt, in turn"),
}).refine(({ part, of }) => part <= of, '"part" must be at most "of", the number of parts.');
const ownedObjects = oneOf(
  (value) => {
    if (isMapping(value)) return "part" in value || "of" in value ? part : objectRange;
    return value === "all" ? z.literal("all") : `expected all, { from, to } or { part, of }, found ${show(value)}.`;
  },
  () => [z.literal("all"), objectRange, part],
);
const producer = section({
  name: label.optional().describe("A name by which an event can move the producer"),
  at: selectorSchema.describe("The routers that each have the objects"),
  objects: ownedObjects
    .prefault("all")
    .describe("`all`, a range `{ from, to }`, or every nth id, as in `{ part: 1, of: 3 }`"),
});
export type ProducerSpec = z.output<typeof producer>;

const pair = z.array(label).length(2, "expected two routers, such as [A/r1, B/r1].");
const LINK_FORMS = {
  peers: section({
    peers: pair.describe(
      "The two routers, such as `[A/r1, B/r1]`. Peers carry only their own and their customers' traffic",
    ),
    ...medium,
    price: price.optional().describe("Of the two peers, the one with the higher charge pays the difference"),
  }),
  siblings: section({
    siblings: pair.describe("The two routers, such as `[A/r1, B/r1]`. Siblings carry all of each other's traffic"),
    ...medium,
  }),
  customer: section({
    customer: label.describe("The router of the ISP that pays, such as `A/r1`"),
    provider: label.describe("The router of the ISP that is paid, such as `B/r1`"),
    ...medium,
    price: price.optional().describe("What the customer pays for the Data that comes in"),
  }),
};
const link = oneOf(
  (value) => {
    if (isMapping(value)) {
      if ("peers" in value) return LINK_FORMS.peers;
      if ("siblings" in value) return LINK_FORMS.siblings;
      if ("customer" in value || "provider" in value) return LINK_FORMS.customer;
    }
    return "expected { peers: [A/r1, B/r1], delay } or { customer: A/r1, provider: B/r1, delay }.";
  },
  () => Object.values(LINK_FORMS),
);
export type LinkSpec = z.output<typeof link>;

const version = z.literal(SCENARIO_VERSION, {
  error: ({ input }) =>
    `this Cachefed reads scenarios of version ${SCENARIO_VERSION}, found ${show(input)}. ` +
    (Number(input) > SCENARIO_VERSION ? "Upgrade it to read a later one." : `Write version: ${SCENARIO_VERSION}.`),
});

const heading = {
  version: version.default(SCENARIO_VERSION).describe("The version of the file's format"),
  name: label.optional().describe("The name that reports show; by default the file's name"),
  description: z.string().optional().describe("Free text for readers"),
};
const forEditors = { $schema: z.string().optional().describe("Where an editor finds this schema. A run ignores it") };

const ispName = z.string().regex(/^[^/]+$/);

const privateIsp = section({
  borders: z.array(label).min(1).describe("The routers that links may name"),
  transit: z
    .boolean()
    .optional()
    .describe("Whether the ISP has transit links of its own; by default `true`, unless it has a provider"),
});

function ispKeys(policies: PolicyNames) {
  return {
    topology: topologySchema.optional().describe("Its routers and the links between them"),
    cache: orNone(cacheSchema(policies)).optional().describe("Its caches. Without this key, routers store nothing"),
    scheme: policyChoice("scheme", policies)
      .optional()
      .describe("How its caches cooperate with each other and with those of its peers"),
    strategy: policyChoice("strategy", policies)
      .optional()
      .describe("A forwarding strategy that replaces `forwarding.strategy` in this ISP"),
    demand: orNone(demandSchema)
      .optional()
      .describe("Its consumers' requests: drawn at random, or replayed from a trace"),
    transit: orNone(oneOrMore(transitLink))
      .optional()
      .describe("A list of links to the rest of the Internet, which holds every object"),
    producers: orNone(oneOrMore(producer)).optional().describe("A list of the places in it at which objects originate"),
  };
}

/** The schema of the file in which a private ISP's operator describes its inside. */
export function privateFileSchema(policies: PolicyNames) {
  return section({
    ...heading,
    name: label.optional().describe("The ISP that this file is for, as the scenario names it"),
    ...ispKeys(policies),
    disclose: z
      .array(z.enum(["costs"]))
      .default([])
      .describe("`[costs]` lets the joint results include what the ISP pays for its transit and caches"),
    baseline: z
      .record(z.string(), z.unknown())
      .optional()
      .describe("Changes to this file for the scenario's baseline, by path, such as `{ scheme: none }`"),
    events: z
      .array(privateIncidentSchema(policies))
      .max(100_000)
      .default([])
      .describe("Changes of its cache, scheme or demand during the run"),
    ...forEditors,
  });
}
export type PrivateFile = z.output<ReturnType<typeof privateFileSchema>>;

/** The schema of a scenario that may name these policies. */
export function scenarioSchema(policies: PolicyNames) {
  const keys = ispKeys(policies);
  const isp = section({
    ...keys,
    private: privateIsp
      .optional()
      .describe("Replaces all other keys, which the ISP's operator keeps in a file of their own"),
  });
  return section({
    ...heading,
    seed: z.int().default(1).describe("The seed of every random choice"),
    currency: z.string().trim().min(1).max(20).optional().describe("The unit of all prices, such as `EUR`"),
    catalog: catalogSchema.prefault({}).describe("The objects that consumers can ask for"),
    defaults: section(keys).prefault({}).describe("The keys that every ISP has unless it gives its own"),
    internet: internetSchema.optional().describe("Many ISPs and the links between them, from a file or a generator"),
    isps: z
      .record(ispName, isp.nullable(), {
        error: (issue) => (issue.code === "invalid_key" ? "an ISP's name cannot be empty or hold a slash." : undefined),
      })
      .default({})
      .describe("The ISPs, by name"),
    links: z.array(link).default([]).describe("The links between ISPs"),
    forwarding: forwardingSchema(policies).prefault({}).describe("How routers forward Interests"),
    transfer: transferSchema.prefault({}).describe("How consumers fetch chunks, and when they ask again"),
    events: z
      .array(incidentSchema(policies))
      .max(100_000)
      .default([])
      .describe("Failures, repairs and other changes during the run"),
    run: section({
      duration: positiveDuration
        .optional()
        .describe("When consumers stop asking. Packets in flight still finish; by default the end of the demand"),
      warmup: duration.prefault(0).describe("The first part of the run, whose requests are not counted"),
      measure: measureSchema.optional().describe("Further figures for the results"),
    })
      .prefault({})
      .describe("How long the run lasts, and what it measures"),
    match: matchSchema(policies).optional().describe("Gives each ISP a score, and makes a live run a game"),
    baseline: z
      .record(z.string(), z.unknown())
      .optional()
      .describe(
        "Changes by path, such as `{ defaults.scheme: none }`. A run also simulates the changed scenario, and shows each ISP's saving against it",
      ),
    sweep: z
      .record(z.string(), z.array(z.unknown()).min(1))
      .optional()
      .describe("The values that `cachefed sweep` tries, by path"),
    replications: z
      .int()
      .min(1)
      .max(100_000)
      .optional()
      .describe("How many seeds `cachefed sweep` runs for each combination; 1 by default"),
    ...forEditors,
  });
}

/** A scenario as it is written: what a scenario file holds. */
export type ScenarioInput = z.input<ReturnType<typeof scenarioSchema>>;
/** A scenario that has been checked, with times in nanoseconds and sizes in bytes. */
export type Scenario = z.output<ReturnType<typeof scenarioSchema>>;
export type IspSpec = Scenario["defaults"];
