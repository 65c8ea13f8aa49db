import { Offence } from "../../shared/base/offence.js";
import type { Extras } from "../engine/extras.js";
import { areSoundExtras } from "../engine/extras.js";
import { FLAG_BITS, HAS_EXTRAS, INTEREST_FLAG_BITS } from "../engine/flags.js";
import { isKnownHint } from "../engine/hints.js";
import { Delivery, Kind, NackReason, Outcome, PACKET_WORDS, Packet } from "../engine/packet.js";
import { Beyond } from "../ndn/routers/face.js";
import type { Face } from "../ndn/routers/router.js";
import type { Simulation } from "../simulation.js";
import type { Batch } from "./batch.js";

const PACKET_BYTES = 4 * PACKET_WORDS;

/** Takes the neighbours' batches into the simulation, and holds each to its links and to its word. */
export class Intake {
  /** For each agent, a time before which it has done all that it is going to. */
  private readonly promisedNs: number[];
  /** The same of them all. */
  private skippedToNs = 0;
  private readonly packet = new Packet();
  /** Bytes off the wire are not aligned for doubles, so they are copied here. */
  private bytes = new Uint8Array(0);
  private doubles = new Float64Array(0);
  private words = new Int32Array(0);

  constructor(
    private readonly simulation: Simulation,
    fromNs: number,
  ) {
    this.promisedNs = simulation.plan.lookaheadNs.map(() => fromNs);
  }

  skipTo(timeNs: number): void {
    this.skippedToNs = timeNs;
  }

  /** This agent has executed every event before `atNs`. */
  take(from: number, batch: Batch, atNs: number): void {
    if (batch.atNs !== atNs) throw new Offence(`sent its batch for ${batch.atNs} ns out of turn`, from);
    const firstArrivalNs = batch.packets.length > 0 ? this.takePackets(from, batch) : Number.POSITIVE_INFINITY;
    if (batch.packets.length === 0 && batch.extras.length > 0) throw new Offence("sent stray extras", from);
    if (!(batch.firstNs >= atNs))
      throw new Offence(`announced an event at ${batch.firstNs} ns, which is in the past`, from);
    if (batch.firstNs > firstArrivalNs) throw new Offence("misstated when its packets arrive", from);
    if (!Number.isSafeInteger(batch.pathEvents)) throw new Offence("sent a batch that cannot be read", from);
    this.promisedNs[from] = atNs;
  }

  /** Gives the first arrival. */
  private takePackets(from: number, { atNs, packets, extras }: Batch): number {
    if (packets.length % PACKET_BYTES !== 0) throw new Offence("sent a part of a packet", from);
    this.load(packets);
    const { packet, simulation, doubles, words } = this;
    const { remoteFaces } = simulation.network;
    const promisedNs = Math.max(this.promisedNs[from]!, this.skippedToNs);
    let firstNs = Number.POSITIVE_INFINITY;
    let withExtras = 0;
    for (let at = 0; at < packets.length / 4; at += PACKET_WORDS) {
      packet.unpack(doubles, words, at);
      const { timeNs } = packet;
      const face = remoteFaces.get(packet.face);
      if (face?.farAgent !== from) throw new Offence("sent a packet over a link that it does not have", from);
      if (!hasSoundFields(packet) || !suitsLink(packet, face)) throw new Offence("sent a malformed packet", from);
      if (timeNs < atNs || timeNs < promisedNs + face.delayNs) throw tooSoon(timeNs, atNs, from);
      if (packet.flags & HAS_EXTRAS || packet.kind === Kind.Control) attach(packet, extras[withExtras++], from);
      if (timeNs < firstNs) firstNs = timeNs;
      packet.face = face.id;
      simulation.arrive(packet);
    }
    if (withExtras < extras.length) throw new Offence("sent stray extras", from);
    return firstNs;
  }

  private load(packets: Uint8Array): void {
    if (packets.length > this.bytes.length) {
      this.bytes = new Uint8Array(2 * packets.length);
      this.doubles = new Float64Array(this.bytes.buffer);
      this.words = new Int32Array(this.bytes.buffer);
    }
    this.bytes.set(packets);
  }
}

function attach(packet: Packet, extras: unknown, from: number): void {
  if (packet.kind === Kind.Control && (extras as Extras | undefined)?.message?.sizeBytes !== packet.sizeBytes)
    throw new Offence("sent a control packet without its message", from);
  if (!areSoundExtras(extras)) throw new Offence("sent a malformed packet", from);
  packet.extras = extras;
}

/** Apart from the loop, in which V8 would format the time of every packet. */
function tooSoon(timeNs: number, atNs: number, from: number): Offence {
  const how = timeNs < atNs ? "which is in the past" : "sooner than its promise and the link's delay allow";
  return new Offence(`sent a packet for ${timeNs} ns, ${how}`, from);
}

/** The mark is any number that a policy likes, and nothing but that policy reads it. */
function hasSoundFields({ kind, timeNs, name, sizeBytes, flags, hops, chunk }: Packet): boolean {
  return (
    Number.isFinite(timeNs) &&
    Number.isInteger(name) &&
    name >= 0 &&
    name <= 2 ** 53 &&
    sizeBytes >= 0 &&
    sizeBytes <= Number.MAX_SAFE_INTEGER &&
    flags >>> (kind === Kind.Interest ? INTEREST_FLAG_BITS : FLAG_BITS) === 0 &&
    (hops | chunk) >= 0
  );
}

/** Another ISP can send only what crosses borders. Its hints are only handed back to it. */
function suitsLink(packet: Packet, face: Face): boolean {
  const isInner = face.beyond === Beyond.SameIsp;
  const { routerNames, borders } = face.router.isp.plan;
  switch (packet.kind) {
    case Kind.Interest:
      return !isInner || isKnownHint(packet.hint, routerNames.length, borders.length);
    case Kind.Data:
      return packet.outcome < Outcome.Failed && packet.milliHops >= 0;
    case Kind.Nack:
      return NackReason[packet.reason] !== undefined;
    case Kind.Suggestion:
      return isInner;
    case Kind.Control: {
      const { delivery, sender, recipient } = packet;
      if (!isInner) return delivery === Delivery.Border && face.beyond === Beyond.Peer;
      return delivery < Delivery.Border && routerNames[sender] !== undefined && routerNames[recipient] !== undefined;
    }
    default:
      return false;
  }
}
