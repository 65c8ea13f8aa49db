import { MAX_TIME_NS } from "../../shared/base/units.js";
import type { Cadence } from "../../shared/plan/cadence.js";
import type { Grant, Stop } from "../../shared/plan/stops.js";
import type { RowBatch } from "../../shared/results/rows.js";
import type { AgentProgress, AgentTally } from "../../shared/results/tally.js";
import { Watcher } from "../live/watcher.js";
import type { Simulation } from "../simulation.js";
import { Neighbourhood, type Transport } from "./neighbourhood.js";

/** The stop at which a restored simulation was saved, and the rounds before it. */
export interface Start {
  atNs: number;
  rounds: number;
}

/** The world outside the simulation. It is all that differs between an embedded agent and one on a network. */
export interface AgentHost extends Transport {
  stop(stop: Stop, rounds: number): Promise<Grant>;
  /** How long it has waited for batches so far, for whoever watches. */
  waitSeconds?(): number;
  /** Does what `Simulation.run` does, but faster. */
  run?: Simulation["run"];
  fetchTraceBlock(isp: number, block: number): Promise<Float64Array>;
  keepRows(batch: RowBatch): Promise<void>;
  /** Called every so many events, so that the host can tally progress, or stop the run by throwing. */
  breathe(progress: AgentProgress): Promise<void>;
}

const EVENTS_PER_BREATH = 200_000;

/**
 * Runs one agent to the end, under conservative synchronisation.
 *
 * A survey finds the next event of any agent, which skips idle time at once and tells when the run is over. From that
 * event on the agents work through a stretch of time, in which two neighbours exchange batches at least once within their
 * lookahead. So whatever one has sent since their last exchange cannot arrive before their next.
 */
export async function runRounds(simulation: Simulation, host: AgentHost, start?: Start): Promise<AgentTally> {
  const { cadence } = simulation.plan;
  let untilNs = start?.atNs ?? 0;
  let atNs = untilNs;
  const neighbourhood = new Neighbourhood(simulation, host, atNs, start?.rounds ?? 0);
  let wantedBeats = 1;
  let watcher: Watcher | undefined;
  let isUnwatched = false;
  let breathAtEvents = simulation.events + EVENTS_PER_BREATH;

  const read = (isp: number, block: number): Promise<Float64Array> => host.fetchTraceBlock(isp, block);
  const run = host.run ?? simulation.run.bind(simulation);
  const handInRows = async (batches: Iterable<RowBatch> = []): Promise<void> => {
    for (const batch of batches) await host.keepRows(batch);
  };
  const runUntil = async (limitNs: number): Promise<void> => {
    for (;;) {
      const sampleNs = simulation.sampler?.dueNs ?? Number.POSITIVE_INFINITY;
      run(Math.min(limitNs, sampleNs), breathAtEvents);
      if (simulation.events < breathAtEvents && !simulation.isBlocked) {
        if (sampleNs > limitNs || sampleNs === Number.POSITIVE_INFINITY) return;
        simulation.sample(limitNs);
        if (simulation.recorder!.isFull) await handInRows(simulation.recorder!.takeRows());
        continue;
      }
      await simulation.unblock(read);
      if (simulation.events < breathAtEvents) continue;
      breathAtEvents = simulation.events + EVENTS_PER_BREATH;
      await handInRows(simulation.recorder?.takeRows());
      await host.breathe(simulation.progress());
    }
  };

  if (!start) await simulation.startSchemes(read);
  for (;;) {
    const firstNs = await neighbourhood.survey(atNs);
    if (firstNs >= untilNs) {
      const { rounds } = neighbourhood;
      if (untilNs === Number.POSITIVE_INFINITY) {
        // No event is left, but the time series go on until the last Interest has expired.
        if (simulation.sampler) await runUntil(untilNs);
        const tally = simulation.finish(rounds);
        await handInRows(simulation.recorder?.takeLastRows(simulation.network.routers));
        return tally;
      }
      const hasWork = simulation.hasWorkAt(untilNs);
      const { hasOpenTimers } = simulation;
      const views = watcher && !isUnwatched && [watcher.view(host.waitSeconds?.() ?? 0)];
      const grant = await host.stop(
        { atNs: untilNs, nextNs: firstNs, hasOpenTimers, hasWork, ...(views && { views }) },
        rounds,
      );
      isUnwatched = grant.isUnwatched === true;
      if (grant.endsTimers) simulation.endTimers();
      if (grant.watch) watcher ??= new Watcher(simulation);
      watcher?.watch(grant.watch ?? { routers: [], followed: [] });
      simulation.addChanges(grant.changes ?? []);
      [atNs, untilNs] = [untilNs, grant.untilNs];
      continue;
    }

    neighbourhood.skipTo(firstNs);
    wantedBeats = nextStretch(wantedBeats, firstNs - atNs, cadence);
    const stretchBeats = Math.floor(wantedBeats);
    // Beats cannot be counted that late, and the event is about to fail the run.
    atNs = firstNs > MAX_TIME_NS ? untilNs : Math.min(untilNs, firstNs + stretchBeats * cadence.beatNs);
    for (let beat = neighbourhood.roundBeats; beat < stretchBeats; beat += neighbourhood.roundBeats) {
      const roundNs = firstNs + beat * cadence.beatNs;
      if (roundNs >= atNs) break;
      await runUntil(roundNs);
      await neighbourhood.meet(beat, roundNs);
    }
    await runUntil(atNs);
  }
}

/** Surveys come more often while they skip more rounds than they take, and less often while the agents are busy. */
function nextStretch(beats: number, skippedNs: number, { beatNs, diameter, longestStretchBeats }: Cadence): number {
  return skippedNs > (diameter - 0.5) * beatNs ? Math.max(1, beats / 4) : Math.min(1.25 * beats, longestStretchBeats);
}
