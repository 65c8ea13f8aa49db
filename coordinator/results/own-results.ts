// A private ISP's whole results are made on its operator's machine, from its own tally and what the coordinator knows of it.

import { NS_PER_SECOND } from "../../shared/base/units.js";
import type { AgentPlan } from "../../shared/plan/agent-plan.js";
import { RESULTS_VERSION, type Results, type Settlement } from "../../shared/results/results.js";
import type { AgentTally } from "../../shared/results/tally.js";
import type { World, WorldIsp } from "../world/world.js";
import { bills } from "./bills.js";
import { commonStepNs, mergeDistributions } from "./distributions.js";
import { groupsIn } from "./groups.js";
import { linkResults } from "./links.js";
import { measuresIn } from "./measures.js";
import { dropsOver, lastRequestNs, portReadings } from "./readings.js";
import { routerCountsOf, sumIsp } from "./sums.js";
import { routerResults, totalsOf } from "./totals.js";

/** The coordinator's part. All of it can be seen in the joint results. */
export function settlementOf(
  world: World,
  tallies: readonly AgentTally[],
  { links, peerings }: Results,
  isp: number,
): Settlement {
  const { name } = world.isps[isp]!.plan;
  return {
    lastRequestNs: lastRequestNs(tallies),
    ...bills(world, portReadings(world.settings, tallies))[isp]!,
    links: links.filter(({ from, to }) => [from, to].some((router) => router.startsWith(`${name}/`))),
    peerings: peerings.filter(({ a, b }) => a === name || b === name),
  };
}

export function ownResults(
  isp: WorldIsp,
  { settings, changes }: AgentPlan,
  tally: AgentTally,
  settlement: Settlement,
): Results {
  const { plan } = isp;
  const { seed, currency, catalog } = settings;
  const readings = portReadings(settings, [{ ...tally, lastRequestNs: settlement.lastRequestNs }]);
  const sums = sumIsp(plan, tally.isps, readings, changes);
  const toOthers = plan.borders.flatMap(({ relation, port }) => (relation === "transit" ? [] : port));
  const counts = {
    ...sums,
    paid: settlement.paid,
    income: settlement.income,
    borderDrops: dropsOver(toOthers, readings),
  };
  const parts = tally.distributions.map((part) => part.counts);
  const distributions = mergeDistributions(parts, commonStepNs(parts), readings.fromNs);
  const contents = { distinctNames: sums.distinctNames, entries: sums.counts.entries };
  const groups = groupsIn([tally.isps], settings, commonStepNs(parts));
  const totals = {
    ...totalsOf([counts], contents, distributions, catalog.chunk !== undefined, readings),
    ...groups.totals,
  };
  const inner = linkResults({ isps: [isp] }, readings).filter(({ kind }) => kind === "internal" || kind === "transit");
  return {
    version: RESULTS_VERSION,
    seed,
    ...(currency !== undefined && { currency }),
    measuredSeconds: readings.measuredNs / NS_PER_SECOND,
    totals,
    isps: { [plan.name]: totals },
    peerings: settlement.peerings,
    routers: Object.fromEntries(
      routerCountsOf(tally.isps).map((own, router) => [`${plan.name}/${plan.routerNames[router]}`, routerResults(own)]),
    ),
    links: [...inner, ...settlement.links],
    distributions: { totals: distributions, isps: { [plan.name]: distributions }, ...groups.distributions },
    ...measuresIn([tally], settings),
  };
}
