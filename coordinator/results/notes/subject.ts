import type { Results } from "../../../shared/results/results.js";
import type { AgentTally, RouterCounts } from "../../../shared/results/tally.js";
import type { PolicyNames } from "../../../shared/scenario/policy.js";
import type { World } from "../../world/world.js";

/** What the notes are about: a whole run, or on its operator's machine one private ISP of it. */
export interface FinishedRun {
  results: Results;
  world: Pick<World, "settings" | "isps">;
  tallies: readonly AgentTally[];
  policies: PolicyNames;
  /** Whether the run has other ISPs, of which nothing is known here. */
  isPart?: boolean;
}

/** The counts of each router. A private ISP is one place, except to its operator. */
export function countsByPlace({ world, tallies }: FinishedRun): { isp: string; place: string; counts: RouterCounts }[] {
  const plans = new Map(world.isps.map(({ plan }) => [plan.index, plan]));
  const hidden = tallies
    .flatMap(({ privateIsp }) => privateIsp ?? [])
    .map(({ isp, sums }) => ({ isp, router: -1, counts: sums.counts }));
  const open = tallies.flatMap(({ isps }) =>
    isps.flatMap(({ isp, routers, counts }) =>
      counts.map((own, place) => ({ isp, router: routers[place]!, counts: own })),
    ),
  );
  return [...hidden, ...open]
    .sort((a, b) => a.isp - b.isp || a.router - b.router)
    .map(({ isp, router, counts }) => {
      const { name, routerNames } = plans.get(isp)!;
      return { isp: name, place: router < 0 ? name : `${name}/${routerNames[router]}`, counts };
    });
}
