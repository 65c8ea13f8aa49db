import { RunError } from "../../shared/base/errors.js";
import { NS_PER_SECOND } from "../../shared/base/units.js";
import type { IspPlan } from "../../shared/plan/plan.js";
import { RESULTS_VERSION, type Results } from "../../shared/results/results.js";
import type { AgentTally, IspSums } from "../../shared/results/tally.js";
import type { World } from "../world/world.js";
import { bills } from "./bills.js";
import { commonStepNs, mergeDistributions } from "./distributions.js";
import { groupsIn } from "./groups.js";
import { linkResults } from "./links.js";
import { matchResults } from "./match.js";
import { measuresIn } from "./measures.js";
import { peeringResults } from "./peerings.js";
import { dropsOver, portReadings } from "./readings.js";
import { sumOf } from "./statistics.js";
import { countDistinct, routerCountsOf, sumIsp, talliesByIsp } from "./sums.js";
import { type IspCounts, routerResults, totalsOf } from "./totals.js";

/**
 * Makes one result of the agents' tallies. Everything is added in the world's order, never in the agents'. The order in
 * which a scenario lists its ISPs can so change the last digit of a total.
 */
export function mergeResults(world: World, tallies: readonly AgentTally[]): Results {
  const { seed, currency, measuring, distributionsByIsp } = world.settings;
  const readings = portReadings(world.settings, tallies);
  const links = linkResults(world, readings);
  const talliesOf = talliesByIsp(world.isps.length, tallies);
  const accounts = bills(world, readings);
  const counts = world.isps.map(({ plan }, isp): IspCounts => {
    const toOthers = plan.borders.filter(({ relation }) => relation !== "transit");
    return {
      ...(plan.isPrivate ? privateSums(plan, tallies) : sumIsp(plan, talliesOf[isp]!, readings, world.changes)),
      ...accounts[isp]!,
      borderDrops: dropsOver(
        toOthers.map(({ port }) => port),
        readings,
      ),
    };
  });
  // Which names a private ISP has in common with others is not known, so the overall diversity leaves it out.
  const open = world.isps.flatMap(({ plan }) => (plan.isPrivate ? [] : plan));
  const openContents = {
    distinctNames: countDistinct(open.flatMap(({ index }) => talliesOf[index]!)),
    entries: sumOf(open, ({ index }) => counts[index]!.counts.entries),
  };

  const parts = tallies.flatMap((tally) => tally.distributions);
  const stepNs = commonStepNs(parts.map((part) => part.counts));
  const distributionsOf = (those: typeof parts) =>
    mergeDistributions(
      those.map((part) => part.counts),
      stepNs,
      measuring.fromNs,
    );
  const overall = distributionsOf(parts);
  const byIsp = distributionsByIsp
    ? counts.map((_, isp) => distributionsOf(parts.filter((part) => part.isp === isp)))
    : [];

  const hasChunks = world.settings.catalog.chunk !== undefined;
  const names = world.isps.map(({ plan }) => plan.name);
  const undisclosedCosts = names.filter((_, isp) => !counts[isp]!.costs);
  const isps = Object.fromEntries(
    counts.map((own, isp) => {
      const contents = { distinctNames: own.distinctNames, entries: own.counts.entries };
      const ownGroups = groupsIn([talliesOf[isp]!], world.settings, stepNs);
      return [names[isp]!, { ...totalsOf([own], contents, byIsp[isp], hasChunks, readings), ...ownGroups.totals }];
    }),
  );
  const groups = groupsIn(talliesOf, world.settings, stepNs);
  return {
    version: RESULTS_VERSION,
    seed,
    ...(currency !== undefined && { currency }),
    measuredSeconds: readings.measuredNs / NS_PER_SECOND,
    ...(undisclosedCosts.length > 0 && { undisclosedCosts }),
    totals: {
      ...totalsOf(counts, openContents, overall, hasChunks, readings),
      ...groups.totals,
      originSentBytes: sumOf(counts, (own) => own.originSentBytes),
    },
    isps,
    peerings: peeringResults(links, isps),
    routers: Object.fromEntries(
      open.flatMap(({ index, name, routerNames }) =>
        routerCountsOf(talliesOf[index]!).map((own, router) => [`${name}/${routerNames[router]}`, routerResults(own)]),
      ),
    ),
    links,
    distributions: {
      totals: overall,
      isps: Object.fromEntries(byIsp.map((own, isp) => [names[isp], own])),
      ...groups.distributions,
    },
    ...measuresIn(
      tallies,
      world.settings,
      names.filter((_, isp) => world.isps[isp]!.plan.isPrivate),
    ),
    ...(world.match && {
      match: matchResults(
        world,
        counts.map(({ costs, counts: own }) => ({ ...own, transitBill: costs!.transitBill })),
      ),
    }),
  };
}

function privateSums({ index, name }: IspPlan, tallies: readonly AgentTally[]): IspSums {
  const given = tallies.flatMap(({ privateIsp }) => (privateIsp?.isp === index ? privateIsp.sums : []));
  if (given.length !== 1)
    throw new RunError(
      `${given.length} agents gave the totals of ${name}, but exactly one must. This is a bug in Cachefed.`,
    );
  return given[0]!;
}
