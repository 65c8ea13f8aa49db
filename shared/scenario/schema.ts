import { z } from "zod";
import { cacheSchema } from "./cache.js";
import {
  bandwidth,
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
import type { PolicyNames } from "./policy.js";
import { policyChoice } from "./policy-choice.js";
import { selectorSchema } from "./selector.js";
import { topologySchema } from "./topology.js";
import { transferSchema } from "./transfer.js";
import { catalogSchema, demandSchema, objectRange } from "./workload.js";

export const SCENARIO_VERSION = 1;

/** A list, or its only item. */
function oneOrMore<S extends z.ZodType>(item: S): z.ZodType<z.output<S>[], z.input<S> | z.input<S>[]> {
  return oneOf((value) => (isMapping(value) ? item.transform((one) => [one]) : z.array(item))) as never;
}

const price = oneOf((value) => {
  if (isMapping(value) && "perGB" in value) return section({ perGB: money });
  if (isMapping(value) && "perMbps" in value) return section({ perMbps: money, interval: positiveDuration.optional() });
  return "expected { perGB: 0.02 }, or { perMbps: 0.5 } for billing at the 95th percentile.";
});
export type PriceSpec = z.output<typeof price>;

const medium = {
  delay: duration,
  bandwidth: bandwidth.optional(),
  queue: capacity.optional(),
  loss: lossRate.optional(),
};

const transitLink = section({
  at: selectorSchema,
  ...medium,
  price: price.optional(),
  hops: z.number().min(0).max(1000).default(0),
});
export type TransitSpec = z.output<typeof transitLink>;

const objectId = z.int().min(1);
const part = section({ part: objectId, of: objectId }).refine(
  ({ part, of }) => part <= of,
  "part must not be above of.",
);
const ownedObjects = oneOf((value) => {
  if (isMapping(value)) return "part" in value || "of" in value ? part : objectRange;
  return value === "all" ? z.literal("all") : `expected all, { from, to } or { part, of }, found ${show(value)}.`;
});
const producer = section({ name: label.optional(), at: selectorSchema, objects: ownedObjects.default("all") });
export type ProducerSpec = z.output<typeof producer>;

const pair = z.array(label).length(2, "expected two routers, such as [A/r1, B/r1].");
const LINK_FORMS = {
  peers: section({ peers: pair, ...medium, price: price.optional() }),
  siblings: section({ siblings: pair, ...medium }),
  customer: section({ customer: label, provider: label, ...medium, price: price.optional() }),
};
const link = oneOf((value) => {
  if (isMapping(value)) {
    if ("peers" in value) return LINK_FORMS.peers;
    if ("siblings" in value) return LINK_FORMS.siblings;
    if ("customer" in value || "provider" in value) return LINK_FORMS.customer;
  }
  return "expected { peers: [A/r1, B/r1], delay } or { customer: A/r1, provider: B/r1, delay }.";
});
export type LinkSpec = z.output<typeof link>;

const version = z.literal(SCENARIO_VERSION, {
  error: ({ input }) =>
    `this Cachefed reads scenarios of version ${SCENARIO_VERSION}, found ${show(input)}. ` +
    (Number(input) > SCENARIO_VERSION ? "Upgrade it to read a later one." : `Write version: ${SCENARIO_VERSION}.`),
});

const ispName = z.string().regex(/^[^/]+$/);

const privateIsp = section({
  borders: z.array(label).min(1),
  /** Whether it has transit of its own. By default it has, unless it has a provider. */
  transit: z.boolean().optional(),
});

function ispKeys(policies: PolicyNames) {
  return {
    topology: topologySchema.optional(),
    cache: orNone(cacheSchema(policies)).optional(),
    scheme: policyChoice("scheme", policies).optional(),
    strategy: policyChoice("strategy", policies).optional(),
    demand: orNone(demandSchema).optional(),
    transit: orNone(oneOrMore(transitLink)).optional(),
    producers: orNone(oneOrMore(producer)).optional(),
  };
}

/** The schema of the file in which a private ISP's operator describes its inside. */
export function privateFileSchema(policies: PolicyNames) {
  return section({
    version: version.default(SCENARIO_VERSION),
    name: label.optional(),
    description: z.string().optional(),
    ...ispKeys(policies),
    /** What the joint results may have beyond the usual. */
    disclose: z.array(z.enum(["costs"])).default([]),
    /** Changes to this file for the run of the scenario's baseline. */
    baseline: z.record(z.string(), z.unknown()).optional(),
    events: z.array(privateIncidentSchema(policies)).max(100_000).default([]),
  });
}
export type PrivateFile = z.output<ReturnType<typeof privateFileSchema>>;

/** The schema of a scenario that may name these policies. */
export function scenarioSchema(policies: PolicyNames) {
  const keys = ispKeys(policies);
  const isp = section({ ...keys, private: privateIsp.optional() });
  return section({
    version: version.default(SCENARIO_VERSION),
    name: label.optional(),
    description: z.string().optional(),
    seed: z.int().default(1),
    /** Only a name for the unit of all prices. */
    currency: z.string().trim().min(1).max(20).optional(),
    catalog: catalogSchema.prefault({}),
    defaults: section(keys).prefault({}),
    internet: internetSchema.optional(),
    isps: z
      .record(ispName, isp.nullable(), {
        error: (issue) => (issue.code === "invalid_key" ? "an ISP's name cannot be empty or hold a slash." : undefined),
      })
      .default({}),
    links: z.array(link).default([]),
    forwarding: forwardingSchema(policies).prefault({}),
    transfer: transferSchema.prefault({}),
    events: z.array(incidentSchema(policies)).max(100_000).default([]),
    run: section({ duration: positiveDuration.optional(), warmup: duration.prefault(0) }).prefault({}),
    baseline: z.record(z.string(), z.unknown()).optional(),
    sweep: z.record(z.string(), z.array(z.unknown()).min(1)).optional(),
    replications: z.int().min(1).max(100_000).optional(),
  });
}

/** A scenario as it is written: what a scenario file holds. */
export type ScenarioInput = z.input<ReturnType<typeof scenarioSchema>>;
/** A scenario that has been checked, with times in nanoseconds and sizes in bytes. */
export type Scenario = z.output<ReturnType<typeof scenarioSchema>>;
export type IspSpec = Scenario["defaults"];
