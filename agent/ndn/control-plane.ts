import type { ControlCounts } from "../../shared/results/tally.js";
import type { Named } from "../contracts/placement.js";
import type { Message } from "../contracts/scheme.js";
import type { Clock } from "../engine/clock.js";
import type { EventQueue } from "../engine/event-queue.js";
import type { MessageStore } from "../engine/message-store.js";
import { Kind, MEASURED, NackReason, Packet } from "../engine/packet.js";
import { NONE } from "../tables/record-pool.js";
import { countAt } from "./counters.js";
import { Beyond } from "./face.js";
import type { Links } from "./links.js";
import type { Pit } from "./pit.js";
import type { Face, Router } from "./router.js";

/** How a control packet travels: its `code`. Its `hint` is the router that it goes to, its `chunk` the sender, and its `milliHops` the epoch of the sender's scheme. */
enum Delivery {
  Unicast,
  Broadcast,
  Border,
}

const SUGGESTION = "suggestion";

/** Carries the messages of schemes and policies hop by hop, counts them by kind, and keeps the schemes' timers. */
export class ControlPlane {
  /** Hears what the schemes announce, if anyone listens. */
  listener: ((router: Router, text: string) => void) | undefined = undefined;
  /** Once the run's last request is over, timers are void, unless their scheme stops them itself. */
  haveTimersEnded = false;
  /** Its own, because messages are sent while the forwarder is at work on another. */
  private readonly packet = new Packet();

  constructor(
    private readonly clock: Clock,
    private readonly queue: EventQueue,
    private readonly links: Links,
    private readonly messages: MessageStore,
    private readonly faces: readonly Face[],
    private readonly pit: Pit,
    private readonly warmupNs: number,
  ) {}

  send(router: Router, to: number, message: Message): void {
    if (router.isp.plan.routerNames[to] === undefined)
      throw new RangeError(`${router.name} has no router ${to} to send to.`);
    this.originate(router, message);
    if (to !== router.index) this.relay(router, message, router.index, to);
    else {
      this.prepare(Kind.Control, Delivery.Unicast, to, to, 0).nonce = this.messages.put(message);
      this.scheduleAt(router, 0);
    }
  }

  sendOneHop(router: Router, towards: number, message: Message): void {
    const { fib, graph, arcFaces } = router.isp;
    const arc = fib.treeTowards(towards).arc[router.index]!;
    if (arc === NONE) throw new RangeError(`${router.name} has no next hop towards router ${towards}.`);
    this.originate(router, message);
    this.transmit(this.faces[arcFaces[arc]!]!, message, Delivery.Unicast, router.index, graph.head[arc]!);
  }

  broadcast(router: Router, message: Message): void {
    this.originate(router, message);
    this.flood(router, message, router.index);
  }

  sendAcross(router: Router, border: number, message: Message): void {
    const face = this.peeringFace(router, border);
    this.originate(router, message);
    this.transmit(face, message, Delivery.Border, 0, 0);
  }

  peeringFace(router: Router, border: number): Face {
    const face = this.faces[router.isp.borderFaces[border] ?? NONE];
    if (face?.router === router && face.beyond === Beyond.Peer) return face;
    throw new RangeError(`Border ${border} is not a peering link of ${router.name}.`);
  }

  suggest(router: Router, { name, chunk, sizeBytes }: Named): void {
    const { isp } = router;
    if (!isp.plan.usesAllLinks)
      throw new Error("A placement policy that suggests Data must be defined with offPath: true.");
    for (const arc of isp.graph.arcsFrom(router.index)) {
      this.originate(router, { kind: SUGGESTION, sizeBytes });
      this.prepare(Kind.Suggestion, 0, chunk, 0, sizeBytes).name = name;
      this.putOnLink(this.faces[isp.arcFaces[arc]!]!, SUGGESTION, undefined);
    }
  }

  setTimer(router: Router, delayNs: number, timer: number): void {
    if (!(delayNs >= 0)) throw new RangeError(`${router.name} set a timer for ${delayNs} ns from now.`);
    this.prepare(Kind.Timer, 0, 0, 0, 0).name = timer;
    this.scheduleAt(router, Math.round(delayNs));
  }

  isPending(router: Router, name: number, route: number): boolean {
    this.prepare(Kind.Interest, 0, 0, route, 0).name = name;
    return this.pit.find(router.id, this.packet) !== NONE;
  }

  /** It happens at this instant, but as an event of its own, since the forwarder is at work on another packet. */
  refusePending(router: Router, { name, chunk, sizeBytes }: Named, route: number): void {
    this.prepare(Kind.Refusal, NackReason.Subordinate, chunk, route, sizeBytes).name = name;
    this.scheduleAt(router, 0);
  }

  timerExpiry({ router }: Face, { name: timer, milliHops: epoch }: Packet): void {
    if (this.haveTimersEnded && !router.isp.schemeStopsItsTimers) return;
    if (epoch === router.isp.schemeEpoch) router.scheme?.onTimer?.(timer);
  }

  count(router: Router, counter: string, amount: number): void {
    countAt(router, counter, amount);
  }

  incomingControl(face: Face, { code, chunk: from, hint: to, nonce, milliHops: epoch }: Packet): void {
    const { router } = face;
    const message = this.messages.take(nonce);
    if (code === Delivery.Border) router.scheme?.onBorderMessage?.(message, face.border!.place);
    else if (epoch !== router.isp.schemeEpoch) return;
    else if (code === Delivery.Unicast && to !== router.index) this.relay(router, message, from, to);
    else {
      if (code === Delivery.Broadcast) this.flood(router, message, from);
      router.scheme?.onMessage?.(message, from);
    }
  }

  private relay(router: Router, message: Message, from: number, to: number): void {
    const nextHop = router.isp.fib.nextHopTowards(router.index, to);
    if (nextHop !== NONE) this.transmit(this.faces[nextHop]!, message, Delivery.Unicast, from, to);
  }

  private flood(router: Router, message: Message, from: number): void {
    const { fib, graph, arcFaces } = router.isp;
    const tree = fib.treeTowards(from);
    for (let place = 0; place < graph.degree(router.index); place++) {
      const arc = graph.arcFrom(router.index, place);
      if (tree.arc[graph.head[arc]!] !== (arc ^ 1)) continue;
      this.transmit(this.faces[arcFaces[arc]!]!, message, Delivery.Broadcast, from, 0);
    }
  }

  private originate(router: Router, { kind, sizeBytes }: Omit<Message, "body">): void {
    if (!(Number.isSafeInteger(sizeBytes) && sizeBytes >= 0)) {
      throw new RangeError(`A message of kind "${kind}" has a size of ${sizeBytes} bytes.`);
    }
    const counts = this.countsOf(router, kind);
    if (counts) counts.messages++;
  }

  private transmit(face: Face, message: Message, delivery: Delivery, from: number, to: number): void {
    this.prepare(Kind.Control, delivery, from, to, message.sizeBytes);
    if (delivery !== Delivery.Border) this.packet.milliHops = face.router.isp.schemeEpoch;
    this.putOnLink(face, message.kind, message);
  }

  /** Counts what the link counts, so that the two agree. */
  private putOnLink(face: Face, kind: string, message: Message | undefined): void {
    const wireBytes = this.links.sendControl(face, this.packet, message);
    const counts = wireBytes === NONE ? undefined : this.countsOf(face.router, kind);
    if (!counts) return;
    counts.packets++;
    counts.bytes += wireBytes;
  }

  private prepare(kind: Kind, code: number, chunk: number, hint: number, sizeBytes: number): Packet {
    const { packet } = this;
    packet.kind = kind;
    packet.code = code;
    packet.flags = this.clock.nowNs >= this.warmupNs ? MEASURED : 0;
    packet.name = 0;
    packet.chunk = chunk;
    packet.hint = hint;
    packet.sizeBytes = sizeBytes;
    packet.hops = 0;
    packet.milliHops = 0;
    packet.mark = 0;
    return packet;
  }

  private scheduleAt(router: Router, delayNs: number): void {
    const face = this.faces[router.applicationFace]!;
    this.packet.timeNs = this.clock.nowNs + delayNs;
    this.packet.milliHops = router.isp.schemeEpoch;
    this.packet.face = face.id;
    this.packet.sequence = face.nextSequence();
    this.queue.push(this.packet);
  }

  /** Nothing while the run warms up. */
  private countsOf(router: Router, kind: string): ControlCounts | undefined {
    if (this.clock.nowNs < this.warmupNs) return undefined;
    router.control ??= new Map();
    let counts = router.control.get(kind);
    if (!counts) {
      counts = { messages: 0, packets: 0, bytes: 0 };
      router.control.set(kind, counts);
    }
    return counts;
  }
}
