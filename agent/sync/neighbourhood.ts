import { neighboursOf } from "../../shared/plan/agent-plan.js";
import { beatsApart } from "../../shared/plan/cadence.js";
import type { Simulation } from "../simulation.js";
import type { Batch } from "./batch.js";
import { Intake } from "./intake.js";

export interface Transport {
  /** The batch's bytes are good only during the call. */
  send(neighbour: number, batch: Batch): void;
  /** The next batch of each of these. */
  receive(neighbours: readonly number[]): Promise<Batch[]>;
}

/** An agent's rounds with its neighbours. */
export class Neighbourhood {
  /** From one of this agent's rounds to its next, between surveys. */
  readonly roundBeats: number;
  private readonly neighbours: number[];
  private readonly beatsApart: number[];
  private readonly intake: Intake;

  constructor(
    private readonly simulation: Simulation,
    private readonly transport: Transport,
    fromNs: number,
    public rounds: number,
  ) {
    const { plan } = simulation;
    this.neighbours = neighboursOf(plan);
    this.beatsApart = this.neighbours.map((agent) => beatsApart(plan.lookaheadNs[agent]!, plan.cadence.beatNs));
    this.roundBeats = Math.min(...this.beatsApart);
    this.intake = new Intake(simulation, fromNs);
  }

  /**
   * Gives the next event of all the agents that are joined to this one, which must all be at this time. Each passes on the
   * first that it knows of, until that has crossed the diameter. No packet is then left between agents.
   */
  async survey(atNs: number): Promise<number> {
    const { simulation } = this;
    let firstNs = Math.min(simulation.nextTimeNs(), simulation.outbox.firstArrivalNs());
    for (let step = 0; step < Math.max(1, simulation.plan.cadence.diameter); step++)
      firstNs = await this.exchange(this.neighbours, atNs, firstNs);
    return firstNs;
  }

  /** A survey has shown that nobody does anything before this time. */
  skipTo(timeNs: number): void {
    this.intake.skipTo(timeNs);
  }

  /** The round with those neighbours whose turn it is so many beats after a survey's first event. */
  meet(beat: number, atNs: number): Promise<unknown> {
    const due = this.neighbours.filter((_, place) => beat % this.beatsApart[place]! === 0);
    return this.exchange(due, atNs, atNs);
  }

  private async exchange(neighbours: readonly number[], atNs: number, ownFirstNs: number): Promise<number> {
    const { simulation, transport } = this;
    const pathEvents = simulation.events + simulation.awaitedEvents;
    for (const neighbour of neighbours) {
      const { packets, extras } = simulation.outbox.take(neighbour);
      transport.send(neighbour, { atNs, firstNs: ownFirstNs, pathEvents, packets, extras });
    }
    this.rounds++;
    let firstNs = ownFirstNs;
    const batches = await transport.receive(neighbours);
    for (let place = 0; place < batches.length; place++) {
      const batch = batches[place]!;
      this.intake.take(neighbours[place]!, batch, atNs);
      firstNs = Math.min(firstNs, batch.firstNs);
      simulation.awaitedEvents = Math.max(simulation.awaitedEvents, batch.pathEvents - simulation.events);
    }
    return firstNs;
  }
}
