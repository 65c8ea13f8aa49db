import type { AgentPlan } from "../../../shared/plan/agent-plan.js";
import type { World } from "../../world/world.js";
import type { Partition } from "./partition.js";
import type { Traffic } from "./traffic.js";

/** What each agent is told. */
export function agentPlans(world: World, traffic: Traffic, partition: Partition): AgentPlan[] {
  const plans = lookaheads(traffic, partition).map(
    (lookaheadNs, agent): AgentPlan => ({ agent, settings: world.settings, shares: [], changes: [], lookaheadNs }),
  );
  const { firstRouter } = traffic;
  const ownerAtPort = new Map<number, number>();
  for (const { plan } of world.isps) {
    for (const { port, router } of plan.borders)
      ownerAtPort.set(port, partition.owners[firstRouter[plan.index]! + router]!);
  }
  for (const { plan: isp } of world.isps) {
    const routerOwners = partition.owners.slice(firstRouter[isp.index], firstRouter[isp.index + 1]);
    // The origin beyond a transit link lives with the link's router.
    const borderOwners = Int32Array.from(
      isp.borders,
      ({ port }) => ownerAtPort.get(port ^ 1) ?? ownerAtPort.get(port)!,
    );
    for (const agent of new Set(routerOwners)) plans[agent]!.shares.push({ isp, routerOwners, borderOwners });
  }
  for (const plan of plans) {
    const own = new Set(plan.shares.map(({ isp }) => isp.index));
    plan.changes = world.changes.filter(({ isp }) => own.has(isp));
  }
  return plans;
}

/** The least delay between each two agents, also by way of others. */
function lookaheads({ links }: Traffic, { agents, owners }: Partition): number[][] {
  const least = Array.from({ length: agents }, () => new Array<number>(agents).fill(Number.POSITIVE_INFINITY));
  for (const { from, to, delayNs } of links) {
    const [a, b] = [owners[from]!, owners[to]!];
    if (a !== b && delayNs < least[a]![b]!) least[a]![b] = least[b]![a] = delayNs;
  }
  for (const [via, fromVia] of least.entries()) {
    for (const row of least) {
      for (let to = 0; to < agents; to++) row[to] = Math.min(row[to]!, row[via]! + fromVia[to]!);
    }
  }
  return least;
}
