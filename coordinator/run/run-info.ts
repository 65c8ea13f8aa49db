import { formatCount } from "../../shared/base/units.js";
import type { Execution } from "../../shared/net/execution.js";
import type { AgentPlan } from "../../shared/plan/agent-plan.js";
import { RESULTS_VERSION, type RunInfo } from "../../shared/results/results.js";

/** Less lost time than this is not worth a word. */
const NOTICEABLE_SECONDS = 0.5;

export function runInfo(
  scenario: string,
  plans: readonly AgentPlan[],
  execution: Execution,
  wallSeconds: number,
  checkpoints = { count: 0, seconds: 0 },
): RunInfo {
  const agents = plans.map(({ agent, shares }) => {
    const { events, packetsSent, isps } = execution.tallies[agent]!;
    const { pid, waitSeconds, peakRssBytes } = execution.usages[agent]!;
    const routers = isps.reduce((sum, isp) => sum + isp.routers.length, 0);
    return { pid, isps: shares.map(({ isp }) => isp.name), routers, events, packetsSent, waitSeconds, peakRssBytes };
  });
  const events = agents.reduce((sum, agent) => sum + agent.events, 0);
  const { rounds } = execution.tallies[0]!;
  const { simulateSeconds, recoveries } = execution;
  const eventsPerRound = events / Math.max(1, rounds);
  return {
    version: RESULTS_VERSION,
    scenario,
    wallSeconds,
    simulateSeconds,
    events,
    rounds,
    eventsPerRound,
    checkpoints: checkpoints.count,
    checkpointSeconds: checkpoints.seconds,
    recoveries,
    agents,
  };
}

/** A word of advice, if the run took longer than all its agents' work put end to end. */
export function adviceOnAgents({ agents, simulateSeconds, eventsPerRound }: RunInfo): string | undefined {
  const waitSeconds = agents.reduce((sum, agent) => sum + agent.waitSeconds, 0);
  const workSeconds = agents.length * simulateSeconds - waitSeconds;
  const isThin = eventsPerRound < 100 * agents.length && simulateSeconds > 2 * NOTICEABLE_SECONDS;
  if (agents.length < 2 || !(isThin || simulateSeconds - workSeconds > NOTICEABLE_SECONDS)) return undefined;
  const waiting = Math.round((100 * waitSeconds) / (agents.length * simulateSeconds));
  return (
    `One process (--agents 0) would be faster, with the same results: a round held ${formatCount(eventsPerRound)} ` +
    `events, and the agents waited ${waiting}% of the time.`
  );
}
