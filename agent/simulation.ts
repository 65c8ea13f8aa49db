import { InputError } from "../shared/base/errors.js";
import { MAX_TIME_NS } from "../shared/base/units.js";
import type { AgentPlan } from "../shared/plan/agent-plan.js";
import type { Change } from "../shared/plan/changes.js";
import type { AgentProgress, AgentTally } from "../shared/results/tally.js";
import { Changes } from "./changes.js";
import type { Registry } from "./contracts/registry.js";
import type { Message } from "./contracts/scheme.js";
import { Clock } from "./engine/clock.js";
import { EventQueue } from "./engine/event-queue.js";
import { MessageStore } from "./engine/message-store.js";
import { Outbox } from "./engine/outbox.js";
import { Kind, NackReason, Packet } from "./engine/packet.js";
import { ControlPlane } from "./ndn/control-plane.js";
import { Forwarder } from "./ndn/forwarder.js";
import { Links } from "./ndn/links.js";
import { Network } from "./ndn/network.js";
import { Pit } from "./ndn/pit.js";
import type { Face } from "./ndn/router.js";
import { Strategies } from "./ndn/strategies.js";
import { StrategyTimers } from "./ndn/strategy-timers.js";
import { ReadAhead } from "./read-ahead.js";
import { RecordedConsumers } from "./recording/recorded-consumers.js";
import { RecordedForwarder } from "./recording/recorded-forwarder.js";
import { RecordedLinks } from "./recording/recorded-links.js";
import { RecordedStores } from "./recording/recorded-stores.js";
import { Recorder } from "./recording/recorder.js";
import { Sampler } from "./recording/sampler.js";
import { type ReadTrace, Schemes } from "./schemes.js";
import { Arena } from "./tables/arena.js";
import { NONE } from "./tables/record-pool.js";
import { collectCounts } from "./tally.js";
import { Consumers } from "./workload/consumers.js";
import { type Demand, Demands, STARVES } from "./workload/demands.js";
import type { TraceRequests } from "./workload/trace-requests.js";

const TOO_LONG =
  "The run passes 104 days of simulated time, the longest that is exact to the nanosecond. " +
  "Raise the rates or bandwidths, or end the demand sooner with run.duration. The messages and timers of a plug-in must not go on for so long either.";

/** One agent's part of the simulated world, and the loop that executes its events. */
export class Simulation {
  events = 0;
  /** By how many the longest chain of events that ends here, across all agents, exceeds its own. */
  awaitedEvents = 0;
  /** Sees each packet that reaches a router, before the router does. It must change nothing. */
  listener: ((face: Face, packet: Packet) => void) | undefined = undefined;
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
  private readonly messages = new MessageStore();
  private readonly consumers: Consumers;
  private readonly forwarder: Forwarder;
  private readonly demands: Demands;
  private readonly changes: Changes;
  /** What cannot be done without waiting: a trace that needs its next block, or the place of a change. */
  private obstacle: Demand | number | undefined = undefined;

  constructor(
    readonly plan: AgentPlan,
    readonly registry: Registry,
  ) {
    const { settings } = plan;
    const { clock, queue, packet, pit } = this;
    this.outbox = new Outbox(plan.lookaheadNs);
    const faces: Face[] = [];
    // Whatever the coordinator asks, a private ISP records nothing.
    const recorder = plan.recording && !plan.showsTotalsOnly ? new Recorder(plan.recording, clock) : undefined;
    const forLinks = [clock, faces, queue, this.outbox, this.messages, settings.forwarding] as const;
    const links = recorder ? new RecordedLinks(recorder, ...forLinks) : new Links(...forLinks);
    [this.recorder, this.links] = [recorder, links];
    this.control = new ControlPlane(clock, queue, links, this.messages, faces, pit, settings.warmupNs);
    const stores = recorder?.buffers.packets && new RecordedStores(recorder);
    this.network = new Network(plan, registry, { settings, clock, arena: new Arena(), stores }, faces, this.control);
    const hasSeries = links instanceof RecordedLinks && (recorder!.buffers.routers ?? recorder!.buffers.links);
    this.sampler = hasSeries ? new Sampler(recorder!, this.network, links) : undefined;
    this.schemes = new Schemes(this.network, this.control, registry);
    const timers = new StrategyTimers(clock, queue, faces);
    this.strategyTimers = timers;
    this.strategies = new Strategies(registry, timers, this.control);
    for (const isp of this.network.isps) this.strategies.install(isp, this.network.routersOf(isp));
    this.demands = new Demands(this.network.isps, queue, settings);
    const forConsumers = [clock, packet, this.network.routers, this.demands, settings] as const;
    const follows = recorder?.buffers.packets ?? recorder?.buffers.requests;
    const consumers = follows ? new RecordedConsumers(recorder!, ...forConsumers) : new Consumers(...forConsumers);
    const forForwarder = [clock, packet, pit, faces, links, consumers, timers, settings] as const;
    this.consumers = consumers;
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
    queue.showLineupsTo(new ReadAhead(this.network, pit, this.consumers));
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
    return Math.min(this.queue.nextTimeNs(), this.consumers.nextTimeoutNs());
  }

  /** Whether `step` can do nothing until `overcomeObstacle` has been called. */
  get hasObstacle(): boolean {
    return this.obstacle !== undefined;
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
    const { queue, forwarder, consumers } = this;
    const { areActive } = consumers;
    let timeNs = queue.nextTimeNs();
    const isTimeout = areActive && consumers.nextTimeoutNs() <= timeNs;
    if (isTimeout) timeNs = consumers.nextTimeoutNs();
    if (timeNs >= limitNs || this.hasObstacle) return false;
    if (timeNs > MAX_TIME_NS) throw new InputError(TOO_LONG);
    this.clock.nowNs = timeNs;
    this.events++;
    if (timeNs >= forwarder.noExpiryBeforeNs) forwarder.pitExpiry(timeNs);
    if (isTimeout) consumers.timeOut();
    else {
      queue.popInto(this.packet);
      this.execute();
    }
    if (areActive) this.expressDueInterests();
    return true;
  }

  /** Takes the sample that is due. All events before it have been executed, and no packet comes before `limitNs`. */
  sample(limitNs: number): void {
    const { forwarder, pit } = this;
    const sampler = this.sampler!;
    forwarder.pitExpiry(sampler.dueNs - 1);
    sampler.sample(Math.min(limitNs, this.nextTimeNs(), pit.size > 0 ? forwarder.noExpiryBeforeNs : limitNs));
  }

  async overcomeObstacle(read: ReadTrace): Promise<void> {
    const { obstacle } = this;
    this.obstacle = undefined;
    if (typeof obstacle === "number") await this.changes.apply(obstacle, read);
    else if (obstacle) {
      const trace = obstacle.source as TraceRequests;
      trace.feed(await read(obstacle.isp.plan.index, trace.nextBlock));
      this.demands.schedule(obstacle);
    }
  }

  /** Takes in another agent's packet, which has been checked and given its face. A control packet has a message. */
  arrive(packet: Packet, message: Message | undefined): void {
    if (message) packet.nonce = this.messages.put(message);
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
    return this.consumers.areWaiting || this.demands.areAsking || this.changes.areLeft;
  }

  endTimers(): void {
    this.control.haveTimersEnded = this.strategyTimers.haveEnded = true;
  }

  progress(): AgentProgress {
    return { nowNs: this.clock.nowNs, requests: this.consumers.issued };
  }

  /** Ends the run. Nothing is in flight, so what still waits in a PIT has failed. */
  finish(rounds: number): AgentTally {
    this.forwarder.pitExpiry(Number.POSITIVE_INFINITY);
    return {
      ...collectCounts(this.network, this.demands),
      lastRequestNs: this.consumers.lastRequestNs,
      events: this.events,
      pathEvents: this.events + this.awaitedEvents,
      rounds,
      packetsSent: this.outbox.packets,
    };
  }

  private execute(): void {
    const { packet, forwarder } = this;
    if (packet.kind === Kind.Change) {
      this.obstacle = packet.sequence;
      return;
    }
    // A request turns into its Interest, unless it has none to send yet.
    const token = packet.kind === Kind.Request ? this.issueRequest() : NONE;
    if (packet.kind === Kind.Request) return;
    const face = this.network.faces[packet.face]!;
    if (this.listener !== undefined && !face.isDown) this.listener(face, packet);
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
    else if (packet.kind === Kind.Timer) this.control.timerExpiry(face, packet);
    else if (packet.kind === Kind.StrategyTimer) forwarder.strategyTimer(face);
    else if (packet.kind === Kind.Suggestion) forwarder.incomingSuggestion(face);
    else forwarder.incomingRefusal(face);
  }

  /** Gives the token of the request's Interest, or -1. */
  private issueRequest(): number {
    const { packet: request } = this;
    const demand = this.demands.dueWith(request);
    if (demand === undefined) return NONE;
    if (request.code === STARVES) {
      this.obstacle = demand;
      return NONE;
    }
    this.demands.refill(demand);
    return request.hops === NONE ? NONE : this.consumers.ask(this.network.routers[request.hops]!);
  }

  private expressDueInterests(): void {
    const { consumers, packet } = this;
    for (let token = consumers.nextInterest(); token !== NONE; token = consumers.nextInterest()) {
      const face = this.network.faces[packet.face]!;
      this.listener?.(face, packet);
      this.incomingInterest(face, token);
    }
  }

  private incomingInterest(face: Face, token: number): void {
    if (face.router.isDown && token !== NONE) this.consumers.onNack(face.router, token, NackReason.NoRoute);
    else this.forwarder.incomingInterest(face, token);
  }
}
