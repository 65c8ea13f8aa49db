import type { ControlCounts } from "../../../shared/results/tally.js";
import type { Named } from "../../contracts/placement.js";
import { Route } from "../../contracts/route.js";
import type { Message } from "../../contracts/scheme.js";
import type { Clock } from "../../engine/clock.js";
import type { EventQueue } from "../../engine/event-queue.js";
import { MEASURED } from "../../engine/flags.js";
import { Delivery, Kind, NackReason, Packet } from "../../engine/packet.js";
import { NONE } from "../../tables/record-pool.js";
import { Beyond } from "../routers/face.js";
import { type Face, type Router, scheduleAt } from "../routers/router.js";
import { countAt } from "../tables/counters.js";
import type { Pit } from "../tables/pit.js";
import type { Links } from "./links.js";

const SUGGESTION = "suggestion";

/** Carries the messages of schemes and policies hop by hop, counts them by kind, and keeps the schemes' timers. */
export class ControlPlane {
  /** Hears what the schemes announce, if anyone listens. */
  listener: ((router: Router, text: string) => void) | undefined = undefined;
  /** Once the run's last request is over, timers are void, unless their scheme stops them itself. */
  haveTimersEnded = false;
  /** Its own, because messages are sent while the forwarder is at work on another. */
  private readonly packet = new Packet();
  private readonly blank = Object.assign(new Packet(), { name: 0, sizeBytes: 0, mark: 0 });

  constructor(
    private readonly clock: Clock,
    private readonly queue: EventQueue,
    private readonly links: Links,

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
      this.prepareControl(router, message, Delivery.Unicast, to, to);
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

  suggest(router: Router, data: Named): void {
    const { name, chunk, sizeBytes } = data;
    const { isp } = router;
    if (!isp.plan.usesAllLinks)
      throw new Error("A placement policy that suggests Data must be defined with offPath: true.");
    for (const arc of isp.graph.arcsFrom(router.index)) {
      this.originate(router, { kind: SUGGESTION, sizeBytes });
      this.prepareNamed(Kind.Suggestion, { name, chunk, sizeBytes }, Route.ordinary);
      this.putOnLink(this.faces[isp.arcFaces[arc]!]!, SUGGESTION);
    }
  }

  setTimer(router: Router, delayNs: number, timer: number): void {
    if (!(delayNs >= 0)) throw new RangeError(`${router.name} set a timer for ${delayNs} ns from now.`);
    const event = this.prepare(Kind.SchemeTimer);
    event.timer = timer;
    event.epoch = router.isp.schemeEpoch;
    this.scheduleAt(router, Math.round(delayNs));
  }

  isPending(router: Router, name: number, route: number): boolean {
    this.prepareNamed(Kind.Interest, { name, chunk: 0, sizeBytes: 0 }, route);
    return this.pit.find(router.id, this.packet) !== NONE;
  }

  /** The Nack comes at this instant, but as an event of its own, since the forwarder is at work on another packet. */
  refusePending(router: Router, data: Named, route: number): void {
    this.prepareNamed(Kind.Nack, data, route).reason = NackReason.Redirected;
    this.scheduleAt(router, 0);
  }

  timerExpiry({ router }: Face, { timer, epoch }: Packet): void {
    if (this.haveTimersEnded && !router.isp.schemeStopsItsTimers) return;
    if (epoch === router.isp.schemeEpoch) router.scheme?.onTimer?.(timer);
  }

  count(router: Router, counter: string, amount: number): void {
    countAt(router, counter, amount);
  }

  incomingControl(face: Face, { delivery, sender, recipient, epoch, extras }: Packet): void {
    const { router } = face;
    const message = extras!.message!;
    if (delivery === Delivery.Border) router.scheme?.onBorderMessage?.(message, face.border!.place);
    else if (epoch !== router.isp.schemeEpoch) return;
    else if (delivery === Delivery.Unicast && recipient !== router.index)
      this.relay(router, message, sender, recipient);
    else {
      if (delivery === Delivery.Broadcast) this.flood(router, message, sender);
      router.scheme?.onMessage?.(message, sender);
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
    this.prepareControl(face.router, message, delivery, from, to);
    this.putOnLink(face, message.kind);
  }

  /** Counts what the link counts, so that the two agree. */
  private putOnLink(face: Face, kind: string): void {
    const wireBytes = this.links.sendControl(face, this.packet);
    const counts = wireBytes === NONE ? undefined : this.countsOf(face.router, kind);
    if (!counts) return;
    counts.packets++;
    counts.bytes += wireBytes;
  }

  /** Starts from a blank, so that nothing of an earlier packet can cross to another ISP. */
  private prepare(kind: Kind): Packet {
    const { packet } = this;
    packet.copy(this.blank);
    packet.kind = kind;
    packet.flags = this.clock.nowNs >= this.warmupNs ? MEASURED : 0;
    return packet;
  }

  private prepareNamed(kind: Kind, { name, chunk, sizeBytes }: Omit<Named, "object">, route: number): Packet {
    const packet = this.prepare(kind);
    packet.name = name;
    packet.chunk = chunk;
    packet.sizeBytes = sizeBytes;
    packet.hint = route;
    return packet;
  }

  private prepareControl({ isp }: Router, message: Message, delivery: Delivery, from: number, to: number): void {
    const packet = this.prepare(Kind.Control);
    packet.delivery = delivery;
    packet.sender = from;
    packet.recipient = to;
    packet.epoch = delivery === Delivery.Border ? 0 : isp.schemeEpoch;
    packet.sizeBytes = message.sizeBytes;
    packet.extras = { message };
  }

  private scheduleAt(router: Router, delayNs: number): void {
    scheduleAt(this.faces[router.applicationFace]!, this.packet, delayNs, this.queue);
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
