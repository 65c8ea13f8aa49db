// What an agent checks of its plan: the types, and that every index points at something. The laws of a workload and
// the parameters of a policy are only checked to be mappings here, as they are numbers for the code that reads them.

import { z } from "zod";
import type { AgentPlan, IspShare } from "../plan/agent-plan.js";
import type { Change } from "../plan/changes.js";
import { RECORD_KINDS } from "../plan/recording.js";
import { MOST_GROUPS } from "../scenario/demand.js";
import { MOST_BANDS } from "../scenario/measure.js";
import { SIZE_MEANINGS } from "../scenario/trace.js";
import { groupsOf } from "../scenario/workload.js";
import { agentNumber, amount, amounts, index, integers, time } from "./value-schemas.js";

const mapping = z.looseObject({});
const indices = z.array(index);
const bandEnds = z.array(amount).max(MOST_BANDS).optional();
const choice = z.object({ type: z.string(), parameters: mapping });
const medium = z.object({
  delayNs: amount,
  bitsPerSecond: amount.optional(),
  queue: z.object({ amount, unit: z.string() }).optional(),
  loss: amount.max(1).optional(),
});
const border = medium.extend({
  router: index,
  relation: z.enum(["transit", "provider", "customer", "peer", "sibling"]),
  port: index,
  neighbour: z.int().min(-1),
  neighbourName: z.string(),
  price: z
    .union([z.object({ perGB: amount }), z.object({ perMbps: amount, intervalNs: amount.optional() })])
    .optional(),
  milliHopsBeyond: amount,
});
const routes = z
  .object({ ways: z.array(z.object({ producers: indices, exits: indices })), wayOf: integers })
  .refine(({ ways, wayOf }) => wayOf.every((way) => way >= 0 && way < ways.length), {
    when: ({ issues }) => issues.length === 0,
  });
const caches = z.object({
  sizes: amounts,
  policies: z.array(z.object({ unit: z.string(), placement: choice, replacement: choice })),
  policyOf: integers,
});
const range = z.object({ from: amount, to: amount });
const preloads = z.array(z.object({ routers: integers, objects: z.union([z.literal("popular"), range]) })).optional();
const synthetic = z.object({
  kind: z.literal("synthetic"),
  name: z.string().optional(),
  routers: integers,
  consumers: amounts,
  rate: amount,
  requests: time,
  arrivals: mapping,
  popularity: mapping,
  flashCrowds: z.array(mapping),
  think: z.union([amount, mapping]).optional(),
  objects: range.optional(),
  startNs: amount.optional(),
  endNs: amount.optional(),
});
const groups = z.object({ kind: z.literal("groups"), routers: integers, groups: z.array(synthetic).max(MOST_GROUPS) });
const trace = z.object({ kind: z.literal("trace"), routers: integers, blocks: index, sizeOf: z.enum(SIZE_MEANINGS) });
const outage = z.object({ routers: indices, links: indices, borders: indices });

const isp = z.object({
  index,
  name: z.string(),
  routerNames: z.array(z.string()),
  links: z.array(medium.extend({ from: index, to: index, weight: amount.optional() })),
  firstPort: index,
  borders: z.array(border),
  routes,
  caches,
  scheme: choice.optional(),
  strategy: choice,
  usesAllLinks: z.boolean(),
  usesPeering: z.boolean(),
  isPrivate: z.boolean().optional(),
  demand: z.discriminatedUnion("kind", [synthetic, groups, trace]).optional(),
  preloads,
});

const change = z.object({ timeNs: amount, isp: index });
const changeShape: z.ZodType = z.discriminatedUnion("kind", [
  change.extend({ kind: z.literal("outage"), outage }),
  change.extend({
    kind: z.literal("vacancies"),
    vacancies: z.array(z.object({ router: index, destinations: indices })),
  }),
  change.extend({ kind: z.literal("routes"), routes, outage: outage.optional() }),
  change.extend({ kind: z.literal("equipment"), caches, scheme: choice.optional(), preloads }),
  change.extend({ kind: z.literal("parameters"), scheme: choice }),
  change.extend({
    kind: z.literal("demand"),
    demand: z.discriminatedUnion("kind", [synthetic, groups]).optional(),
    unchanged: z.array(z.string()).optional(),
  }),
]);
export const changeSchema = changeShape as z.ZodType<Change>;

export const measuringSchema = z.object({ fromNs: amount, usualIntervalNs: amount.positive() });

const planShape: z.ZodType = z.object({
  agent: agentNumber,
  settings: z.object({
    seed: z.number(),
    currency: z.string().max(20).optional(),
    catalog: mapping,
    destinations: z.object({ count: index, starts: z.array(amount).min(1), modulus: index.min(1), table: indices }),
    stride: index.min(1),
    forwarding: z.object({ strategy: z.string(), lifetime: amount, interestSize: amount, dataHeader: amount }),
    strategy: choice,
    transfer: mapping,
    mayChange: z.boolean(),
    hasClosedLoops: z.boolean().optional(),
    warmupNs: amount,
    measuring: measuringSchema,
    measure: z.object({ ranks: bandEnds, times: bandEnds, cohorts: z.boolean().optional() }).optional(),
    durationNs: time,
    distributionsByIsp: z.boolean(),
  }),
  shares: z.array(z.object({ isp, routerOwners: integers, borderOwners: integers })),
  changes: z.array(changeShape),
  lookaheadNs: z.array(time).min(1).max(256),
  recording: z
    .object({
      kinds: z.array(z.enum(RECORD_KINDS)),
      firstRouter: indices,
      privateIsps: indices,
      isLive: z.boolean().optional(),
      groups: z.array(z.string()),
      routers: indices.optional(),
      names: z.array(z.object({ from: amount, to: amount })).optional(),
      fromNs: amount,
      untilNs: time,
      series: z.object({ fromNs: z.number(), everyNs: amount.min(1) }),
    })
    .optional(),
  cadence: z.object({
    beatNs: time.refine((ns) => ns > 0),
    diameter: z.int().min(0).max(255),
    longestStretchBeats: amount.min(1),
  }),
});

export const planSchema = (planShape as z.ZodType<AgentPlan>).refine(
  ({ agent, shares, lookaheadNs, cadence, settings }) =>
    lookaheadNs[agent] === Number.POSITIVE_INFINITY &&
    lookaheadNs.every((delayNs) => delayNs >= cadence.beatNs) &&
    shares.every(
      (share) => share.isp.routes.wayOf.length === settings.destinations.count && holds(share, lookaheadNs.length),
    ),
  { when: ({ issues }) => issues.length === 0 },
);

function holds({ isp, routerOwners, borderOwners }: IspShare, agents: number): boolean {
  const routers = isp.routerNames.length;
  const below = (limit: number) => (place: number) => place >= 0 && place < limit;
  const [isRouter, isBorder] = [below(routers), below(isp.borders.length)];
  return (
    [routerOwners, isp.caches.sizes, isp.caches.policyOf].every(({ length }) => length === routers) &&
    borderOwners.length === isp.borders.length &&
    [routerOwners, borderOwners].every((owners) => owners.every(below(agents))) &&
    isp.links.every(({ from, to }) => isRouter(from) && isRouter(to)) &&
    isp.borders.every(({ router }) => isRouter(router)) &&
    isp.routes.ways.every(({ producers, exits }) => producers.every(isRouter) && exits.every(isBorder)) &&
    [isp.demand, ...groupsOf(isp.demand), ...(isp.preloads ?? [])].every(
      (each) => each?.routers.every(isRouter) ?? true,
    )
  );
}
