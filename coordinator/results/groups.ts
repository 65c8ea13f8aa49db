import { sortedBy } from "../../shared/base/order.js";
import type { Settings } from "../../shared/plan/plan.js";
import type { Distributions, Results, Totals } from "../../shared/results/results.js";
import { GroupCounts, type GroupTally, type IspTally } from "../../shared/results/tally.js";
import { mergeDistributions } from "./distributions.js";
import { deliveriesOf, outcomesOf } from "./requests.js";

const KEYS = Object.keys(new GroupCounts()) as (keyof GroupCounts)[];

/** The keys that groups add to some results. Without any group they add none. */
interface Groups {
  totals: Pick<Totals, "groups">;
  distributions: Pick<Results["distributions"], "groups">;
}

/** The groups of these ISPs, those of one name taken together. Each ISP has a tally from every agent that ran it. */
export function groupsIn(isps: readonly (readonly IspTally[])[], settings: Settings, stepNs: number): Groups {
  const byName = new Map<string, { counts: GroupCounts; parts: GroupTally[] }>();
  for (const tallies of isps) {
    const parts = tallies.flatMap(({ groups }) => groups);
    for (const name of new Set(parts.map((part) => part.name))) {
      const whole = byName.get(name) ?? { counts: new GroupCounts(), parts: [] };
      byName.set(name, whole);
      const own = parts.filter((part) => part.name === name);
      whole.parts.push(...own);
      for (const counts of inOrderOfRouters(own)) for (const key of KEYS) whole.counts[key] += counts[key];
    }
  }
  if (byName.size === 0) return { totals: {}, distributions: {} };

  const distributionsOf = (parts: GroupTally[]): Distributions | undefined =>
    settings.distributionsByIsp
      ? mergeDistributions(
          parts.flatMap((part) => part.distributions ?? []),
          stepNs,
          settings.measuring.fromNs,
        )
      : undefined;
  const groups = sortedBy([...byName], ([name]) => [name]).map(([name, { counts, parts }]) => {
    const distributions = distributionsOf(parts);
    const hasChunks = settings.catalog.chunk !== undefined;
    return {
      name,
      distributions,
      figures: {
        ...outcomesOf(counts),
        ...deliveriesOf(counts, distributions, hasChunks),
        retryHits: counts.retryHits,
      },
    };
  });
  return {
    totals: { groups: Object.fromEntries(groups.map(({ name, figures }) => [name, figures])) },
    distributions: settings.distributionsByIsp
      ? { groups: Object.fromEntries(groups.map(({ name, distributions }) => [name, distributions!])) }
      : {},
  };
}

/** A sum beyond 2^53 is so rounded alike on every partition. */
function inOrderOfRouters(parts: readonly GroupTally[]): GroupCounts[] {
  const all = parts.flatMap(({ routers, counts }) => counts.map((own, place) => ({ router: routers[place]!, own })));
  return all.sort((a, b) => a.router - b.router).map(({ own }) => own);
}
