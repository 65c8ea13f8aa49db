import { hashUniform } from "../../../shared/maths/random.js";
import type { Forwarding } from "../../../shared/scenario/forwarding.js";
import type { Clock } from "../../engine/clock.js";
import type { EventQueue } from "../../engine/event-queue.js";
import { MEASURED, OF_REQUEST } from "../../engine/flags.js";
import type { Outbox } from "../../engine/outbox.js";
import { Kind, Outcome, type Packet } from "../../engine/packet.js";
import { NONE } from "../../tables/record-pool.js";
import type { Face } from "../routers/router.js";
import { DROPPED } from "../routers/transmitter.js";

/** Carries packets from a face to the far end of its link, whichever agent runs that. */
export class Links {
  private readonly interestBytes: number;
  private readonly dataHeaderBytes: number;

  constructor(
    private readonly clock: Clock,
    private readonly faces: readonly Face[],
    private readonly queue: EventQueue,
    private readonly outbox: Outbox,

    forwarding: Forwarding,
  ) {
    this.interestBytes = forwarding.interestSize;
    this.dataHeaderBytes = forwarding.dataHeader;
  }

  /** Sends the packet. That changes its time, face, sequence and hops; on a transit link, all but its name. */
  send(face: Face, packet: Packet): void {
    packet.timeNs = this.clock.nowNs;
    if (!this.cross(face, packet)) return;
    if (face.farFace !== NONE) packet.face = face.farFace;
    else if (face.farAgent !== NONE) {
      packet.face = face.port ^ 1;
      this.outbox.add(face.farAgent, packet);
      return;
    } else if (!this.answerAsOrigin(face, packet)) return;
    this.queue.push(packet);
  }

  /**
   * Sends a control packet or a suggestion. Gives the bytes that it put on the link, or -1 if it was dropped before.
   * Messages wait their turn like any packet, but only a link that is down loses them.
   */
  sendControl(face: Face, packet: Packet): number {
    this.send(face, packet);
    return packet.timeNs === DROPPED ? NONE : this.wireBytesOf(packet);
  }

  dropForHopLimit(face: Face, interest: Packet): void {
    if (interest.flags & MEASURED) face.otherCounts.hopLimitDrops++;
  }

  /** The packet was on a link that is down when it would arrive. */
  dropOnArrival(face: Face, packet: Packet): void {
    if (packet.flags & MEASURED) face.otherCounts.downDrops++;
  }

  /** Moves the packet's time on to its arrival. False if it was dropped. */
  protected cross(face: Face, packet: Packet): boolean {
    const measured = (packet.flags & MEASURED) !== 0;
    const { transmitter, loss } = face;
    const mayDrop = packet.kind !== Kind.Control;
    if (face.isDown) packet.timeNs = DROPPED;
    else if (transmitter !== undefined)
      packet.timeNs = transmitter.send(packet.timeNs, this.wireBytesOf(packet), mayDrop);
    if (packet.timeNs === DROPPED) {
      if (measured && face.isDown) face.otherCounts.downDrops++;
      else if (measured) face.otherCounts.queueDrops++;
      return false;
    }
    if (measured) this.count(face, packet);
    packet.timeNs += face.delayNs;
    packet.sequence = face.nextSequence();
    packet.hops++;
    const isLost = loss !== undefined && mayDrop && hashUniform(loss.key, packet.sequence >>> 0) < loss.chance;
    if (isLost && measured) face.otherCounts.lossDrops++;
    return !isLost;
  }

  private count(face: Face, packet: Packet): void {
    if (packet.kind === Kind.Interest) face.interests++;
    else if (packet.kind === Kind.Data) face.countData(packet.sizeBytes);
    else {
      face.otherCounts.bytes += this.wireBytesOf(packet);
      if (packet.kind === Kind.Nack) face.otherCounts.nacks++;
    }
  }

  protected wireBytesOf({ kind, sizeBytes }: Packet): number {
    if (kind === Kind.Interest || kind === Kind.Nack) return this.interestBytes;
    return kind === Kind.Control ? sizeBytes : sizeBytes + this.dataHeaderBytes;
  }

  /**
   * Turns the Interest into the origin's Data; false if that is dropped. The origin has no state, and Interests reach
   * it in the order they were sent, so it needs no event of its own.
   */
  private answerAsOrigin(face: Face, packet: Packet): boolean {
    const { origin, milliHopsBeyond } = face.border!;
    packet.kind = Kind.Data;
    packet.outcome = Outcome.OriginFetch;
    packet.flags &= OF_REQUEST;
    packet.hops = 0;
    packet.milliHops = milliHopsBeyond;
    packet.face = face.id;
    return this.cross(this.faces[origin]!, packet);
  }
}
