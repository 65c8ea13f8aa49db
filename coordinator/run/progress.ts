import { NS_PER_SECOND } from "../../shared/base/units.js";
import type { AgentProgress } from "../../shared/results/tally.js";
import { isElastic } from "../world/demand.js";
import { expectedEndNs, type World } from "../world/world.js";

export interface Progress {
  /** From 0 to 1, by the requests that are expected. */
  fraction: number;
  /** Issued so far, those of the warm-up too. */
  requests: number;
  simulatedSeconds: number;
}

/** Turns the agents' tallies of their own progress into the run's. */
export function progressTracker(
  world: World,
  agents: number,
  listener: ((progress: Progress) => void) | undefined,
): (agent: number, progress: AgentProgress) => void {
  const expected = world.isps.reduce((sum, { forecast }) => sum + forecast.requests, 0);
  // How much a closed loop will ask for is only a guess.
  const endNs = expectedEndNs(world);
  const goesByTime = endNs > 0 && world.isps.some(({ plan }) => isElastic(plan));
  const latest = new Array<AgentProgress>(agents).fill({ nowNs: 0, requests: 0 });
  return (agent, progress) => {
    latest[agent] = progress;
    const requests = latest.reduce((sum, each) => sum + each.requests, 0);
    const simulatedSeconds = Math.max(...latest.map(({ nowNs }) => nowNs)) / NS_PER_SECOND;
    const done = goesByTime ? (simulatedSeconds * NS_PER_SECOND) / endNs : requests / Math.max(1, expected);
    listener?.({ fraction: Math.min(1, done), requests, simulatedSeconds });
  };
}
