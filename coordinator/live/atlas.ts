import { InputError } from "../../shared/base/errors.js";
import { formatCount } from "../../shared/base/units.js";
import type { Atlas, AtlasIsp, AtlasLink } from "../../shared/live/page.js";
import type { RouterAddress } from "../../shared/live/view.js";
import type { AgentPlan } from "../../shared/plan/agent-plan.js";
import type { Price } from "../../shared/plan/plan.js";
import type { PolicyInfo, PolicyNames } from "../../shared/scenario/policy.js";
import type { World, WorldIsp } from "../world/world.js";
import { sizesToOffer } from "./script/equipment.js";
import { spotsInCircle } from "./spots.js";

const MOST_ISPS = 64;
const MOST_ROUTERS = 10_000;

/** What the coordinator knows of a link beyond what the page does. */
export interface WiredLink extends AtlasLink {
  /** That of its `from` end. The other differs in the last bit. */
  port: number;
  /** Its place among the links or the borders of the ISP at that end. */
  place: number;
  price?: Price | undefined;
}

export function wiredLinks({ isps }: World): WiredLink[] {
  const endAt = new Map<number, RouterAddress>();
  for (const { plan } of isps)
    for (const { port, router } of plan.borders) endAt.set(port, { isp: plan.index, router });
  return isps.flatMap(({ plan: { index: isp, links, borders, firstPort } }) => [
    ...links.map(
      ({ from, to }, place): WiredLink => ({
        kind: "internal",
        from: { isp, router: from },
        to: { isp, router: to },
        port: firstPort + 2 * place,
        place,
      }),
    ),
    ...borders.flatMap(({ relation, router, port, price }, place): WiredLink[] => {
      const isMutual = relation === "peer" || relation === "sibling";
      if (relation === "customer" || (isMutual && port & 1)) return [];
      const kind = isMutual ? "peering" : relation;
      return [
        {
          kind,
          from: { isp, router },
          to: endAt.get(port ^ 1),
          port,
          place,
          price: relation === "peer" ? undefined : price,
        },
      ];
    }),
  ]);
}

/** Refuses a world that is too large to be made out on one page. */
export function atlasOf(
  world: World,
  links: readonly WiredLink[],
  plans: readonly AgentPlan[],
  policies: PolicyNames,
): Atlas {
  const routers = world.isps.reduce((sum, { map }) => sum + map.routers.length, 0);
  if (world.isps.length > MOST_ISPS || routers > MOST_ROUTERS) {
    throw new InputError(
      `A live run shows at most ${MOST_ISPS} ISPs and ${formatCount(MOST_ROUTERS)} routers, and ${world.name} has ` +
        `${formatCount(world.isps.length)} and ${formatCount(routers)}. Make it smaller, or use cachefed run.`,
    );
  }
  return {
    name: world.name,
    currency: world.settings.currency,
    warmupNs: world.settings.warmupNs,
    isps: world.isps.map(atlasIsp),
    links: links.map(({ kind, from, to }) => ({ kind, from, to })),
    choices: {
      placement: choicesOf(policies.placement),
      replacement: choicesOf(policies.replacement),
      scheme: choicesOf(policies.scheme),
    },
    agents: plans.map(({ shares, lookaheadNs }) => {
      const leastNs = Math.min(...lookaheadNs);
      return { isps: shares.map(({ isp }) => isp.index), lookaheadNs: Number.isFinite(leastNs) ? leastNs : null };
    }),
  };
}

function atlasIsp(isp: WorldIsp): AtlasIsp {
  const { name, borders, routerNames, isPrivate = false } = isp.plan;
  const { spots, isGeographic } = spotsInCircle(isp);
  const withUsers = new Set(isp.plan.demand?.routers);
  const rounded = (coordinate: number): number => Number(coordinate.toFixed(4));
  return {
    name,
    isPrivate,
    isGeographic,
    routers: spots.map(({ x, y }, router) => ({
      name: routerNames[router]!,
      x: rounded(x),
      y: rounded(y),
      hasUsers: withUsers.has(router),
    })),
    peers: [...new Set(borders.flatMap(({ relation, neighbour }) => (relation === "peer" ? neighbour : [])))],
    isBilled: borders.some(({ price, relation }) => price && relation !== "peer"),
    sizes: isPrivate ? [] : sizesToOffer(isp.plan.caches),
  };
}

/** The page chooses by name alone, so it is offered those whose parameters all have defaults. */
function choicesOf(policies: readonly PolicyInfo[]): Atlas["choices"]["scheme"] {
  return policies
    .filter(({ parameters }) => parameters?.safeParse({}).success ?? true)
    .map(({ name, summary = "" }) => ({ name, summary }));
}
