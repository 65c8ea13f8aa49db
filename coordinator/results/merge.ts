import type { AgentReport, RouterCounts } from "../../shared/report.js";
import { RESULTS_VERSION, type Results } from "../../shared/results.js";
import { NS_PER_SECOND } from "../../shared/units.js";
import type { World } from "../world/world.js";
import { bills } from "./bills.js";
import { commonStepNs, mergeDistributions } from "./distributions.js";
import { linkResults } from "./links.js";
import { peeringResults } from "./peerings.js";
import { type IspCounts, routerResults, totalsOf } from "./totals.js";

/** Makes one result of the agents' reports. Everything is added in the world's order, never in the agents'. */
export function mergeResults(world: World, reports: readonly AgentReport[]): Results {
  const { seed, durationNs, warmupNs, distributionsByIsp } = world.settings;
  const endNs = Number.isFinite(durationNs) ? durationNs : Math.max(...reports.map((report) => report.lastRequestNs));
  const measuredNs = Math.max(0, endNs - warmupNs);
  const { links, dropsByIsp } = linkResults(world, reports, measuredNs / NS_PER_SECOND);

  const counts = bills(world, reports, measuredNs).map(
    (account, isp): IspCounts => ({ routers: [], caching: [], reports: [], drops: dropsByIsp[isp]!, ...account }),
  );
  for (const { plan } of world.isps) counts[plan.index]!.routers = new Array<RouterCounts>(plan.routerNames.length);
  for (const report of reports.flatMap(({ isps }) => isps)) {
    counts[report.isp]!.reports.push(report);
    for (const [place, router] of report.routers.entries()) counts[report.isp]!.routers[router] = report.counts[place]!;
  }
  for (const [isp, own] of counts.entries()) {
    own.caching = own.routers.filter(
      (router, index) => world.isps[isp]!.plan.caches.sizes[index]! > 0 || router.inserts > 0,
    );
  }

  const parts = reports.flatMap((report) => report.distributions);
  const stepNs = commonStepNs(parts.map((part) => part.counts));
  const distributionsOf = (those: typeof parts) =>
    mergeDistributions(
      those.map((part) => part.counts),
      stepNs,
      warmupNs,
    );
  const overall = distributionsOf(parts);
  const byIsp = distributionsByIsp
    ? counts.map((_, isp) => distributionsOf(parts.filter((part) => part.isp === isp)))
    : [];

  const hasChunks = world.settings.catalog.chunk !== undefined;
  const names = world.isps.map(({ plan }) => plan.name);
  const isps = Object.fromEntries(names.map((name, isp) => [name, totalsOf([counts[isp]!], byIsp[isp], hasChunks)]));
  return {
    version: RESULTS_VERSION,
    seed,
    measuredSeconds: measuredNs / NS_PER_SECOND,
    totals: totalsOf(counts, overall, hasChunks),
    isps,
    peerings: peeringResults(links, isps),
    routers: Object.fromEntries(
      world.isps.flatMap(({ plan }, isp) =>
        plan.routerNames.map((name, router) => [`${plan.name}/${name}`, routerResults(counts[isp]!.routers[router]!)]),
      ),
    ),
    links,
    distributions: { totals: overall, isps: Object.fromEntries(byIsp.map((own, isp) => [names[isp], own])) },
  };
}
