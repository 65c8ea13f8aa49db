import { InputError } from "../shared/errors.js";
import type { AgentPlan } from "../shared/plan.js";
import type { AgentProgress, AgentReport } from "../shared/report.js";
import { MAX_TIME_NS } from "../shared/units.js";
import { Clock } from "./engine/clock.js";
import { EventQueue } from "./engine/event-queue.js";
import { MessageStore } from "./engine/message-store.js";
import { Kind, PACKET_WORDS, Packet } from "./engine/packet.js";
import { collectCounts } from "./metrics/collect.js";
import { ControlPlane } from "./ndn/control-plane.js";
import { installScheme } from "./ndn/equipment.js";
import { Forwarder } from "./ndn/forwarder.js";
import type { Isp } from "./ndn/isp.js";
import { Links } from "./ndn/links.js";
import { Network } from "./ndn/network.js";
import type { Face } from "./ndn/router.js";
import type { Registry } from "./registry.js";
import { type Cargo, Outbox } from "./sync/outbox.js";
import { NONE } from "./tables/record-pool.js";
import { Consumers } from "./workload/consumers.js";
import type { RequestSource } from "./workload/request-source.js";
import { SyntheticRequests } from "./workload/synthetic-requests.js";
import { TraceRequests } from "./workload/trace-requests.js";

interface Demand {
  isp: Isp;
  source: RequestSource;
}

/** One agent's part of the simulated world, and the loop that executes its events. */
export class Simulation {
  events = 0;
  /** The trace that must be fed before the run can go on. */
  starving: TraceRequests | undefined = undefined;
  readonly outbox: Outbox;
  readonly network: Network;
  private readonly clock = new Clock();
  private readonly queue = new EventQueue();
  private readonly packet = new Packet();
  private readonly messages = new MessageStore();
  private readonly control: ControlPlane;
  private readonly consumers: Consumers;
  private readonly forwarder: Forwarder;
  private readonly demands: Demand[] = [];

  constructor(
    plan: AgentPlan,
    private readonly registry: Registry,
  ) {
    const { settings } = plan;
    const { clock, queue, packet } = this;
    this.outbox = new Outbox(plan.lookaheadNs);
    const faces: Face[] = [];
    const links = new Links(clock, queue, this.outbox, this.messages, settings.forwarding);
    this.control = new ControlPlane(clock, queue, links, this.messages, faces, settings.warmupNs);
    this.network = new Network(plan, registry, { settings, clock, control: this.control }, faces);
    this.consumers = new Consumers(clock, settings);
    this.forwarder = new Forwarder(clock, packet, faces, links, this.consumers, settings.forwarding.lifetime);

    for (const isp of this.network.isps) {
      const { demand } = isp.plan;
      if (!demand?.routers.some((router) => isp.routerIds[router] !== NONE)) continue;
      const source =
        demand.kind === "trace"
          ? new TraceRequests(demand.blocks, isp, settings)
          : new SyntheticRequests(demand, isp, settings);
      this.demands.push({ isp, source });
    }
    for (let place = 0; place < this.demands.length; place++) this.scheduleRequest(place);
  }

  /** Must be done before anything is run. */
  async startSchemes(readTraceBlock: (isp: number, block: number) => Promise<Float64Array>): Promise<void> {
    for (const isp of this.network.isps) {
      await installScheme(isp, this.network.routersOf(isp), this.registry, (block) =>
        readTraceBlock(isp.plan.index, block),
      );
    }
  }

  /** Infinite when nothing is left to do, unless another agent sends something. */
  nextTimeNs(): number {
    return this.queue.nextTimeNs();
  }

  /**
   * Executes the events before `limitNs`, stopping short of any that an answer from another agent could precede.
   * True if that is done; false if it has executed `mostEvents` first, or a trace is starving.
   */
  run(limitNs: number, mostEvents: number): boolean {
    const { queue, packet, clock, forwarder, outbox } = this;
    const { faces } = this.network;
    let executed = 0;
    for (; executed < mostEvents && this.starving === undefined; executed++) {
      const timeNs = queue.nextTimeNs();
      if (timeNs >= limitNs || timeNs >= outbox.echoNs) break;
      if (timeNs > MAX_TIME_NS) throw new InputError(TOO_LONG);
      clock.nowNs = timeNs;
      if (forwarder.nextExpiryNs() <= timeNs) forwarder.pitExpiry(timeNs);
      queue.popInto(packet);
      switch (packet.kind) {
        case Kind.Interest:
          forwarder.incomingInterest(faces[packet.face]!, NONE);
          break;
        case Kind.Data:
          forwarder.incomingData(faces[packet.face]!);
          break;
        case Kind.Request:
          this.issueRequest(packet.face + this.demands.length);
          break;
        case Kind.Nack:
          forwarder.incomingNack(faces[packet.face]!);
          break;
        case Kind.Control:
          this.control.incomingControl(faces[packet.face]!, packet);
          break;
        case Kind.Suggestion:
          forwarder.incomingSuggestion(faces[packet.face]!);
          break;
        case Kind.Timer:
          faces[packet.face]!.router.scheme?.onTimer?.(packet.name);
          break;
      }
    }
    this.events += executed;
    return executed < mostEvents && this.starving === undefined;
  }

  /** Gives the starving trace its next block. */
  feed(block: Float64Array): void {
    const source = this.starving!;
    this.starving = undefined;
    source.feed(block);
    this.scheduleRequest(this.demands.findIndex((demand) => demand.source === source));
  }

  /** Takes in the packets of another agent, none of which may arrive before `notBeforeNs`. */
  receive(from: number, { packets, messages }: Cargo, notBeforeNs: number): void {
    const { packet } = this;
    // A copy, because bytes off the wire are not aligned for doubles.
    const { buffer } = new Uint8Array(packets);
    const doubles = new Float64Array(buffer);
    const words = new Int32Array(buffer);
    for (let at = 0; at < words.length; at += PACKET_WORDS) {
      packet.unpack(doubles, words, at);
      const face = this.network.remoteFaces.get(packet.face);
      if (face?.farAgent !== from)
        throw new Error(`Agent ${from + 1} sent a packet over a link that it does not have.`);
      if (!(packet.timeNs >= notBeforeNs)) {
        throw new Error(`Agent ${from + 1} sent a packet for ${packet.timeNs} ns, which is in the past.`);
      }
      packet.face = face.id;
      if (packet.kind === Kind.Control) packet.nonce = this.messages.put(messages[packet.nonce]!);
      this.queue.push(packet);
    }
  }

  progress(): AgentProgress {
    return { nowNs: this.clock.nowNs, requests: this.consumers.issued };
  }

  /** Ends the run. Nothing is in flight, so what still waits in a PIT has failed. */
  finish(rounds: number): AgentReport {
    this.forwarder.pitExpiry(Number.POSITIVE_INFINITY);
    return {
      ...collectCounts(this.network),
      lastRequestNs: this.consumers.lastRequestNs,
      events: this.events,
      rounds,
      packetsSent: this.outbox.packets,
    };
  }

  private issueRequest(place: number): void {
    const { isp, source } = this.demands[place]!;
    if (source.starved) {
      this.starving = source as TraceRequests;
      return;
    }
    const router = this.network.routers[isp.routerIds[source.router]!]!;
    const token = this.consumers.express(router, source, this.packet);
    this.forwarder.incomingInterest(this.network.faces[router.applicationFace]!, token);
    source.advance();
    this.scheduleRequest(place);
  }

  /** Requests take the face numbers below zero, so those of one instant go before its packets, ISP by ISP. */
  private scheduleRequest(place: number): void {
    const { packet } = this;
    packet.timeNs = this.demands[place]!.source.timeNs;
    if (packet.timeNs === Number.POSITIVE_INFINITY) return;
    packet.kind = Kind.Request;
    packet.face = place - this.demands.length;
    this.queue.push(packet);
  }
}

const TOO_LONG =
  "The run passes 104 days of simulated time, the longest that is exact to the nanosecond. " +
  "Raise the rates or bandwidths, or set run.duration. A scheme of your own must stop setting timers once it is idle.";
