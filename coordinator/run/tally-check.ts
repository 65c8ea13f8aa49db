import { z } from "zod";
import { Offence } from "../../shared/base/offence.js";
import { MAX_TIME_NS } from "../../shared/base/units.js";
import { DELAY_BINS, FIRST_STEP_NS, TIMELINE_ROW, TIMELINE_STEPS } from "../../shared/maths/bins.js";
import { checked } from "../../shared/net/codec.js";
import { amount, amounts, index, integers } from "../../shared/net/value-schemas.js";
import type { AgentPlan, IspShare } from "../../shared/plan/agent-plan.js";
import { Band, Ended } from "../../shared/results/measures.js";
import {
  type AgentTally,
  addDrops,
  GroupCounts,
  type IspTally,
  PortCounts,
  RouterCounts,
} from "../../shared/results/tally.js";
import { MOST_GROUPS } from "../../shared/scenario/demand.js";

function countsLike<Counts extends object>(model: Counts): z.ZodType<Counts> {
  const shape = Object.fromEntries(Object.keys(model).map((key) => [key, amount]));
  return z.strictObject(shape) as z.ZodType as z.ZodType<Counts>;
}

const name = z.string().max(1000);
// Arrays double as they grow, so up to half of one is unused.
const histogram = amounts.refine(({ length }) => length % 2 === 0 && length <= 4 * DELAY_BINS.of(2 ** 53));
const STEPS_NS = Array.from({ length: 24 }, (_, step) => FIRST_STEP_NS * 10 ** (step >> 1) * (step % 2 ? 5 : 1));

const routerCounts = countsLike(new RouterCounts());
const control = z.array(z.tuple([name, z.object({ messages: amount, packets: amount, bytes: amount })]));
const spread = z.object({ count: amount, sum: amount, squares: amount });
const sums = z.strictObject({
  counts: routerCounts,
  chr: spread,
  cf: spread,
  cer: spread,
  distinctNames: amount,
  originSentBytes: amount,
  drops: countsLike(addDrops([])),
  costs: z
    .strictObject({
      transitBill: amount,
      byVolume: amount,
      byPercentile: amount,
      caches: z.array(z.tuple([amount, amount])),
    })
    .optional(),
  control,
  counters: z.array(z.tuple([name, z.number()])),
});

const distributionCounts = z.object({
  stepNs: z.literal(STEPS_NS),
  timeline: amounts.refine(({ length }) => length === TIMELINE_STEPS * TIMELINE_ROW),
  ranks: histogram,
  delays: histogram,
  downloads: histogram,
});
const group = z.object({
  name: z.string(),
  routers: integers,
  counts: z.array(countsLike(new GroupCounts())),
  distributions: distributionCounts.optional(),
});

const tallySchema: z.ZodType<AgentTally> = z.object({
  isps: z.array(
    z.object({
      isp: index,
      routers: integers,
      counts: z.array(routerCounts),
      cached: z.object({ share: amount.positive().max(1), names: amounts }),
      control,
      counters: z.array(z.object({ router: index, name, sum: z.number() })),
      groups: z.array(group).max(MOST_GROUPS),
    }),
  ),
  privateIsp: z.object({ isp: index, sums }).optional(),
  distributions: z.array(
    z.object({
      isp: z.int(),
      counts: distributionCounts,
    }),
  ),
  measures: z.object({ ranks: amounts, times: amounts, downloads: amounts }).optional(),
  meters: z.array(z.object({ port: index, bytes: amount, samples: amounts })),
  ports: integers,
  portCounts: z.array(countsLike(new PortCounts())),
  longestWaitsNs: amounts,
  lastRequestNs: amount.max(MAX_TIME_NS),
  events: index,
  pathEvents: index,
  rounds: index,
  packetsSent: index,
});

/** An agent tallies on all of its own routers and ports, and on no others. */
export function checkedTally(value: unknown, plan: AgentPlan): AgentTally {
  const tally = checked(tallySchema, value, "report");
  const { shares, agent, settings } = plan;
  const { isps, privateIsp, distributions, ports, portCounts, meters } = tally;
  const open = shares.filter(({ isp }) => !isp.isPrivate);
  const closed = shares.find(({ isp }) => isp.isPrivate);
  const areItsRouters = isps.length === open.length && open.every((share, place) => isOwn(isps[place]!, share, agent));
  if (!areItsRouters || privateIsp?.isp !== closed?.isp.index)
    throw new Offence("reported on other routers than its own");
  for (const counts of privateIsp ? [privateIsp.sums.counts] : isps.flatMap((isp) => isp.counts)) {
    const { requests, cacheHits, aggregated, replicaHits, originFetches, failed } = counts;
    if (cacheHits + aggregated + replicaHits + originFetches + failed !== requests)
      throw new Offence("reported requests that do not add up");
  }
  const groups = new Set(shares.map(({ isp }) => (settings.distributionsByIsp ? isp.index : -1)));
  if (!distributions.every(({ isp }) => groups.delete(isp))) throw new Offence("reported on other ISPs than its own");
  if (!hasItsMeasures(tally, plan)) throw new Offence("reported other measures than the scenario asks for");

  const { own, metered } = portsOf(plan);
  const areOwn = ports.every((port) => own.delete(port)) && meters.every(({ port }) => metered.delete(port));
  if (!areOwn || metered.size > 0 || portCounts.length !== ports.length || tally.longestWaitsNs.length !== ports.length)
    throw new Offence("reported on other links than its own");
  return tally;
}

function hasItsMeasures({ measures, privateIsp }: AgentTally, { settings: { measure } }: AgentPlan): boolean {
  if (measure === undefined || privateIsp) return measures === undefined;
  const lengthOf = (ends: number[] | undefined): number => (ends ? (ends.length + 1) * Band.Width : 0);
  return (
    measures?.ranks.length === lengthOf(measure.ranks) &&
    measures.times.length === lengthOf(measure.times) &&
    measures.downloads.length % Ended.Width === 0
  );
}

function isOwn({ isp, routers, counts, counters, groups }: IspTally, share: IspShare, agent: number): boolean {
  const own = [...share.routerOwners.keys()].filter((router) => share.routerOwners[router] === agent);
  return (
    isp === share.isp.index &&
    routers.length === own.length &&
    counts.length === own.length &&
    own.every((router, place) => routers[place] === router) &&
    counters.every(({ router }) => share.routerOwners[router] === agent) &&
    groups.every(
      (each) =>
        each.counts.length === each.routers.length &&
        each.routers.every((router) => share.routerOwners[router] === agent),
    )
  );
}

function portsOf({ shares, agent }: AgentPlan): { own: Set<number>; metered: Set<number> } {
  const [own, metered] = [new Set<number>(), new Set<number>()];
  for (const { isp, routerOwners } of shares) {
    isp.links.forEach(({ from, to }, link) => {
      if (routerOwners[from] === agent) own.add(isp.firstPort + 2 * link);
      if (routerOwners[to] === agent) own.add(isp.firstPort + 2 * link + 1);
    });
    for (const { router, port, relation, price } of isp.borders) {
      if (routerOwners[router] !== agent || (isp.isPrivate && relation === "transit")) continue;
      own.add(port);
      if (relation === "transit") own.add(port ^ 1);
      if (price) metered.add(port);
    }
  }
  return { own, metered };
}
