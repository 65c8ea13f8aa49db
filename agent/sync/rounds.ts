import type { AgentPlan } from "../../shared/plan/agent-plan.js";
import type { Grant, Stop } from "../../shared/plan/stops.js";
import type { AgentProgress, AgentTally } from "../../shared/results/tally.js";
import { Watcher } from "../live/watcher.js";
import type { Simulation } from "../simulation.js";
import type { Batch } from "./batch.js";
import { Intake } from "./intake.js";

/** The stop at which a restored simulation was saved, and the rounds before it. */
export interface Start {
  atNs: number;
  rounds: number;
}

/** The world outside the simulation. It is all that differs between an embedded agent and one on a network. */
export interface AgentHost {
  /** The batch's bytes are good only during the call. */
  send(agent: number, batch: Batch): void;
  /** Every other agent's batch for the round that this one has just sent, by agent. */
  receive(): Promise<ReadonlyMap<number, Batch>>;
  stop(stop: Stop, rounds: number): Promise<Grant>;
  /** How long it has waited for batches so far, for whoever watches. */
  waitSeconds?(): number;
  /** Does what `Simulation.run` does, but faster. */
  run?: Simulation["run"];
  fetchTraceBlock(isp: number, block: number): Promise<Float64Array>;
  /** Called every so many events, so that the host can tally progress, or stop the run by throwing. */
  breathe(progress: AgentProgress): Promise<void>;
}

const EVENTS_PER_BREATH = 200_000;
/** A round of this many events takes much longer than the exchange that ends it. */
const BUSY_ROUND_EVENTS = 2000;

/**
 * Runs one agent to the end, under conservative synchronisation.
 *
 * In each round every agent learns the next event of every other. Nothing can reach it before the least of those
 * times plus that agent's lookahead, so it executes what comes earlier. Idle time is thereby skipped at once, and the
 * run is over when no agent has an event.
 */
export async function runRounds(
  simulation: Simulation,
  plan: AgentPlan,
  host: AgentHost,
  start?: Start,
): Promise<AgentTally> {
  const { agent: self, lookaheadNs } = plan;
  const { outbox } = simulation;
  const peers = lookaheadNs.map((_, agent) => agent).filter((agent) => agent !== self);
  const leastLookaheadNs = Math.min(...peers.map((peer) => lookaheadNs[peer]!));
  const earlierRounds = start?.rounds ?? 0;
  let untilNs = start?.atNs ?? 0;
  const intake = new Intake(simulation, self, lookaheadNs.length, untilNs);
  let wasBusy = false;
  let watcher: Watcher | undefined;
  let breathAtEvents = simulation.events + EVENTS_PER_BREATH;

  const read = (isp: number, block: number): Promise<Float64Array> => host.fetchTraceBlock(isp, block);
  const run = host.run ?? simulation.run.bind(simulation);
  if (!start) await simulation.startSchemes(read);
  for (let round = 0; ; round++) {
    const earliestNs = [...outbox.earliestNs];
    earliestNs[self] = simulation.nextTimeNs();
    const parcels = outbox.takeAll();
    for (const peer of peers) host.send(peer, { round, earliestNs, ...parcels[peer]! });

    const nextNs = [...earliestNs];
    for (const [peer, batch] of await host.receive()) {
      intake.take(peer, batch);
      for (let agent = 0; agent < nextNs.length; agent++)
        nextNs[agent] = Math.min(nextNs[agent]!, batch.earliestNs[agent]!);
    }
    const firstNs = Math.min(...nextNs);
    if (firstNs >= untilNs) {
      if (untilNs === Number.POSITIVE_INFINITY) return simulation.finish(earlierRounds + round);
      const views = watcher && [watcher.view(host.waitSeconds?.() ?? 0)];
      const grant = await host.stop({ atNs: untilNs, nextNs: firstNs, ...(views && { views }) }, earlierRounds + round);
      if (grant.watch) watcher ??= new Watcher(simulation);
      watcher?.watch(grant.watch ?? { routers: [], nonces: [] });
      simulation.addChanges(grant.changes ?? []);
      intake.expectStop(untilNs);
      untilNs = grant.untilNs;
      continue;
    }

    intake.expectRound(nextNs, firstNs);
    let limitNs = untilNs;
    for (const peer of peers) limitNs = Math.min(limitNs, nextNs[peer]! + lookaheadNs[peer]!);
    // Busy agents that each went as far as they safely could would leapfrog, and so take turns instead of working
    // side by side. They stop at a common time.
    if (wasBusy && limitNs < firstNs + 3 * leastLookaheadNs) limitNs = Math.min(limitNs, firstNs + leastLookaheadNs);

    const eventsBefore = simulation.events;
    for (;;) {
      run(limitNs, breathAtEvents);
      if (simulation.events < breathAtEvents && !simulation.hasObstacle) break;
      await simulation.overcomeObstacle(read);
      if (simulation.events < breathAtEvents) continue;
      breathAtEvents = simulation.events + EVENTS_PER_BREATH;
      await host.breathe(simulation.progress());
    }
    intake.doneBeforeNs = Math.max(intake.doneBeforeNs, Math.min(limitNs, outbox.echoNs));
    wasBusy = simulation.events - eventsBefore >= BUSY_ROUND_EVENTS;
  }
}
