import { plural } from "../../shared/base/units.js";
import type { Execution } from "../../shared/net/execution.js";
import { type AgentPlan, neighboursOf } from "../../shared/plan/agent-plan.js";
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
  const agents = plans.map((plan) => {
    const { events, rounds, packetsSent, isps } = execution.tallies[plan.agent]!;
    const { pid, waitSeconds, peakRssBytes } = execution.usages[plan.agent]!;
    return {
      pid,
      isps: plan.shares.map(({ isp }) => isp.name),
      routers: isps.reduce((sum, isp) => sum + isp.routers.length, 0),
      events,
      neighbours: neighboursOf(plan).length,
      rounds,
      packetsSent,
      waitSeconds,
      peakRssBytes,
    };
  });
  const events = agents.reduce((sum, agent) => sum + agent.events, 0);
  const rounds = Math.max(...agents.map((agent) => agent.rounds));
  const { simulateSeconds, recoveries } = execution;
  const eventsPerRound = events / Math.max(1, rounds);
  return {
    version: RESULTS_VERSION,
    scenario,
    wallSeconds,
    simulateSeconds,
    events,
    criticalPathEvents: Math.max(...execution.tallies.map(({ pathEvents }) => pathEvents)),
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
    `One process (--agents 0) would be faster, with the same results: the agents had only ${plural(Math.round(eventsPerRound), "event")} ` +
    `to simulate between exchanges, and waited for each other ${waiting}% of the time.`
  );
}
