import { InputError } from "../shared/base/errors.js";
import { MAX_TIME_NS } from "../shared/base/units.js";
import type { AgentPlan } from "../shared/plan/agent-plan.js";
import type { Change } from "../shared/plan/changes.js";
import type { AgentProgress, AgentTally } from "../shared/results/tally.js";
import type { Registry } from "./contracts/registry.js";
import { Clock } from "./engine/clock.js";
import { EventQueue } from "./engine/event-queue.js";
import { Outbox } from "./engine/outbox.js";
import { Kind, NackReason, Packet } from "./engine/packet.js";
import { Changes } from "./equipment/changes.js";
import { type ReadTrace, Schemes } from "./equipment/schemes.js";
import type { FastConsumer } from "./ndn/application-face.js";
import { ApplicationFace, NEEDS_INPUT } from "./ndn/application-face.js";
import { Forwarder } from "./ndn/forwarder.js";
import { Strategies } from "./ndn/hooks/strategies.js";
import { StrategyTimers } from "./ndn/hooks/strategy-timers.js";
import { Network } from "./ndn/network.js";
import { Beyond } from "./ndn/routers/face.js";
import type { Face } from "./ndn/routers/router.js";
import { Pit } from "./ndn/tables/pit.js";
import { ControlPlane } from "./ndn/transport/control-plane.js";
import { Links } from "./ndn/transport/links.js";
import { ReadAhead } from "./read-ahead.js";
import { RecordedConsumers } from "./recording/recorded-consumers.js";
import { RecordedForwarder } from "./recording/recorded-forwarder.js";
import { RecordedLinks } from "./recording/recorded-links.js";
import { RecordedStores } from "./recording/recorded-stores.js";
import { Recorder } from "./recording/recorder.js";
import { Sampler } from "./recording/sampler.js";
import { Arena } from "./tables/arena.js";
import { NONE } from "./tables/record-pool.js";
import { collectCounts } from "./tally.js";
import { Consumers } from "./workload/consumers.js";
import { Demands } from "./workload/demands.js";

const TOO_LONG =
  "The run passes 104 days of simulated time, the longest that is exact to the nanosecond. " +
  "Raise the rates or bandwidths, or end the demand sooner with run.duration. The messages and timers of a plug-in must not go on for so long either.";

/** One agent's part of the simulated world, and the loop that executes its events. */
export class Simulation {
  events = 0;
  /** By how many the longest chain of events that ends here, across all agents, exceeds its own. */
  awaitedEvents = 0;

  readonly outbox: Outbox;
  readonly network: Network;
  readonly control: ControlPlane;
  readonly schemes: Schemes;
  readonly strategies: Strategies;
  readonly recorder: Recorder | undefined;
  readonly sampler: Sampler | undefined;
  private readonly links: Links;
  private readonly strategyTimers: StrategyTimers;
  private readonly clock = new Clock();
  readonly pit = new Pit(this.clock);
  private readonly queue = new EventQueue();
  private readonly packet = new Packet();
  readonly applications: ApplicationFace;
  /** Their account of the requests. All else reaches them through `applications`. */
  private readonly issuing: Pick<Consumers, "issued" | "lastRequestNs">;
  private readonly forwarder: Forwarder;
  private readonly demands: Demands;
  private readonly changes: Changes;
  /** What must be awaited before the next step: `NEEDS_INPUT`, or the place of a change; -1 for nothing. */
  private awaited = NONE;

  constructor(
    readonly plan: AgentPlan,
    readonly registry: Registry,
  ) {
    const { settings } = plan;
    const { clock, queue, packet, pit } = this;
    this.outbox = new Outbox(plan.lookaheadNs);
    const faces: Face[] = [];
    const recorder = plan.recording && new Recorder(plan.recording, clock);
    const forLinks = [clock, faces, queue, this.outbox, settings.forwarding] as const;
    const links = recorder ? new RecordedLinks(recorder, ...forLinks) : new Links(...forLinks);
    [this.recorder, this.links] = [recorder, links];
    this.control = new ControlPlane(clock, queue, links, faces, pit, settings.warmupNs);
    const stores = recorder?.seesPackets ? new RecordedStores(recorder) : undefined;
    this.network = new Network(plan, registry, { settings, clock, arena: new Arena(), stores }, faces, this.control);
    const hasSeries = links instanceof RecordedLinks && (recorder!.buffers.routers ?? recorder!.buffers.links);
    this.sampler = hasSeries ? new Sampler(recorder!, this.network, links) : undefined;
    this.schemes = new Schemes(this.network, this.control, registry);
    const timers = new StrategyTimers(queue, faces);
    this.strategyTimers = timers;
    this.strategies = new Strategies(registry, timers, this.control);
    for (const isp of this.network.isps) this.strategies.install(isp, this.network.routersOf(isp));
    this.demands = new Demands(this.network.isps, queue, settings);
    const forConsumers = [clock, packet, this.network.routers, this.demands, settings] as const;
    const isRecorded = recorder?.seesPackets || recorder?.buffers.requests;
    const consumers = isRecorded ? new RecordedConsumers(recorder, ...forConsumers) : new Consumers(...forConsumers);
    this.issuing = consumers;
    this.applications = new ApplicationFace(consumers, queue, faces);
    const forForwarder = [clock, packet, pit, faces, links, this.applications, timers, settings] as const;
    this.forwarder =
      consumers instanceof RecordedConsumers
        ? new RecordedForwarder(recorder!, consumers, ...forForwarder)
        : new Forwarder(...forForwarder);
    this.changes = new Changes(
      this.network,
      queue,
      this.forwarder,
      this.demands,
      this.schemes,
      this.strategies,
      registry,
    );
    queue.showLineupsTo(new ReadAhead(this.network, pit, consumers));
    this.addChanges(plan.changes);
  }

  /** Preloads the caches, and starts the schemes. Must be done before anything is run, and does nothing twice. */
  async startSchemes(read: ReadTrace): Promise<void> {
    for (const isp of this.network.isps) {
      if (isp.replacementSetups) continue;
      await this.schemes.install(isp, isp.plan.preloads, read);
    }
  }

  /** They must lie after every event that has been executed, and the run's settings must have `mayChange`. */
  addChanges(changes: readonly Change[]): void {
    for (const change of changes) this.changes.add(change);
  }

  /** Infinite when nothing is left to do, unless another agent sends something. */
  nextTimeNs(): number {
    return Math.min(this.queue.nextTimeNs(), this.applications.fast.nextTimeoutNs());
  }

  /** Whether `step` can do nothing until `unblock` is done. */
  get isBlocked(): boolean {
    return this.awaited !== NONE;
  }

  /** Takes steps until none can be taken, or `events` reaches `mostEvents`. */
  run(limitNs: number, mostEvents: number): void {
    while (this.events < mostEvents && this.step(limitNs));
  }

  /**
   * Executes the next event, if it comes before `limitNs`. At one instant, Interest lifetimes end first. Then come
   * consumers' timeouts, changes, new requests and arriving packets, which go by their face and then the sender's own count.
   */
  step(limitNs: number): boolean {
    const { queue, forwarder } = this;
    const consumer = this.applications.fast;
    const { isActive } = consumer;
    let timeNs = queue.nextTimeNs();
    const isTimeout = isActive && consumer.nextTimeoutNs() <= timeNs;
    if (isTimeout) timeNs = consumer.nextTimeoutNs();
    if (timeNs >= limitNs || this.isBlocked) return false;
    if (timeNs > MAX_TIME_NS) throw new InputError(TOO_LONG);
    this.clock.nowNs = timeNs;
    this.events++;
    if (timeNs >= forwarder.noExpiryBeforeNs) forwarder.pitExpiry(timeNs);
    if (isTimeout) consumer.timeOut();
    else {
      queue.popInto(this.packet);
      this.execute();
    }
    if (isActive) this.expressDueInterests(consumer);
    return true;
  }

  /** Takes the sample that is due. All events before it have been executed, and no packet comes before `limitNs`. */
  sample(limitNs: number): void {
    const { forwarder, pit } = this;
    const sampler = this.sampler!;
    forwarder.pitExpiry(sampler.dueNs - 1);
    sampler.sample(Math.min(limitNs, this.nextTimeNs(), pit.size > 0 ? forwarder.noExpiryBeforeNs : limitNs));
  }

  /** Does what a step cannot, as it takes waiting: applies a change, or reads more of a trace. */
  async unblock(read: ReadTrace): Promise<void> {
    const { awaited } = this;
    this.awaited = NONE;
    if (awaited === NEEDS_INPUT) await this.applications.fast.readInput(read);
    else if (awaited !== NONE) await this.changes.apply(awaited, read);
  }

  /** Takes in another agent's packet, which has been checked and given its face. */
  arrive(packet: Packet): void {
    this.queue.push(packet);
  }

  /** Whether a timer could keep the run from ending, until `endTimers` is called. */
  get hasOpenTimers(): boolean {
    const { scheme, strategy } = this.registry;
    return !this.control.haveTimersEnded && [...scheme, ...strategy].some(({ stopsItsTimers }) => !stopsItsTimers);
  }

  /** At a stop: whether a request is open, or a request or a change is still to come. */
  hasWorkAt(atNs: number): boolean {
    this.forwarder.pitExpiry(atNs - 1);
    return this.applications.fast.hasWork || this.changes.areLeft;
  }

  endTimers(): void {
    this.control.haveTimersEnded = this.strategyTimers.haveEnded = true;
  }

  progress(): AgentProgress {
    return { nowNs: this.clock.nowNs, requests: this.issuing.issued };
  }

  /** Ends the run. Nothing is in flight, so what still waits in a PIT has failed. */
  finish(rounds: number): AgentTally {
    this.forwarder.pitExpiry(Number.POSITIVE_INFINITY);
    return {
      ...collectCounts(this.network, this.demands),
      lastRequestNs: this.issuing.lastRequestNs,
      events: this.events,
      pathEvents: this.events + this.awaitedEvents,
      rounds,
      packetsSent: this.outbox.packets,
    };
  }

  private execute(): void {
    const { packet, forwarder } = this;
    if (packet.kind === Kind.Change) {
      this.awaited = packet.change;
      return;
    }
    // A request turns into its Interest, unless it has none to send yet.
    const token = packet.kind === Kind.Request ? this.applications.fast.onRequest() : NONE;
    if (packet.kind === Kind.Request) {
      this.awaited = token;
      return;
    }
    const face = this.network.faces[packet.face]!;
    if (face.isDown) this.links.dropOnArrival(face, packet);
    else if (packet.kind === Kind.Interest) this.incomingInterest(face, token);
    else if (packet.kind === Kind.Data) forwarder.incomingData(face);
    else this.executeRarer(face);
  }

  private executeRarer(face: Face): void {
    const { packet, forwarder } = this;
    if (packet.kind === Kind.Control) {
      if (face.port !== NONE) this.recorder?.note("arrive", face, face.port, packet, { bytes: packet.sizeBytes });
      this.control.incomingControl(face, packet);
    } else if (packet.kind === Kind.Nack) forwarder.incomingNack(face);
    else if (packet.kind === Kind.SchemeTimer) this.control.timerExpiry(face, packet);
    else if (packet.kind === Kind.StrategyTimer) forwarder.strategyTimer(face);
    else forwarder.incomingSuggestion(face);
  }

  private expressDueInterests(consumer: FastConsumer): void {
    for (let token = consumer.nextInterest(); token !== NONE; token = consumer.nextInterest())
      this.incomingInterest(this.network.faces[this.packet.face]!, token);
  }

  /** `given` is the fast consumer's token, or -1. */
  private incomingInterest(face: Face, given: number): void {
    const { applications } = this;
    const token = given === NONE && face.beyond === Beyond.Application ? applications.takeToken(this.packet) : given;
    if (face.router.isDown && token !== NONE) applications.onNack(face.router, token, NackReason.NoRoute);
    else this.forwarder.incomingInterest(face, token);
  }
}
