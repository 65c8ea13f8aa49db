import type { Forwarding } from "../../shared/scenario/schema.js";
import type { Clock } from "../engine/clock.js";
import type { EventQueue } from "../engine/event-queue.js";
import { Kind, MEASURED, Outcome, type Packet } from "../engine/packet.js";
import type { Outbox } from "../sync/outbox.js";
import { NONE } from "../tables/record-pool.js";
import type { Face } from "./router.js";
import { DROPPED } from "./transmitter.js";

/** Carries packets from a face to the far end of its link, whichever agent runs that. */
export class Links {
  private readonly interestBytes: number;
  private readonly dataHeaderBytes: number;

  constructor(
    private readonly clock: Clock,
    private readonly queue: EventQueue,
    private readonly outbox: Outbox,
    forwarding: Forwarding,
  ) {
    this.interestBytes = forwarding.interestSize;
    this.dataHeaderBytes = forwarding.dataHeader;
  }

  /** Sends the packet, whose fields are arbitrary afterwards, but for those of its name. */
  send(face: Face, packet: Packet): void {
    packet.timeNs = this.clock.nowNs;
    if (!this.cross(face, packet)) return;
    if (face.farFace !== NONE) {
      packet.face = face.farFace;
      this.queue.push(packet);
    } else if (face.origin !== undefined) this.answerAsOrigin(face, face.origin, packet);
    else {
      packet.face = face.port ^ 1;
      this.outbox.add(face.farAgent, packet);
    }
  }

  /** Moves the packet's time on to its arrival. False if it was dropped. */
  private cross(face: Face, packet: Packet): boolean {
    const wireBytes = packet.kind === Kind.Data ? packet.sizeBytes + this.dataHeaderBytes : this.interestBytes;
    const measured = (packet.flags & MEASURED) !== 0;
    const { counts, transmitter } = face;
    if (transmitter !== undefined) {
      packet.timeNs = transmitter.send(packet.timeNs, wireBytes);
      if (packet.timeNs === DROPPED) {
        if (measured) counts.drops++;
        return false;
      }
    }
    if (measured) {
      counts.bytes += wireBytes;
      if (packet.kind === Kind.Interest) counts.interests++;
      else if (packet.kind === Kind.Data) counts.data++;
      else counts.nacks++;
    }
    packet.timeNs += face.delayNs;
    packet.sequence = face.sent = (face.sent + 1) | 0;
    packet.hops++;
    return true;
  }

  /** The origin has no state, and Interests reach it in the order they were sent, so it needs no event of its own. */
  private answerAsOrigin(face: Face, origin: Face, packet: Packet): void {
    packet.kind = Kind.Data;
    packet.code = Outcome.OriginFetch;
    packet.hops = 0;
    packet.milliHops = face.milliHopsBeyond;
    if (!this.cross(origin, packet)) return;
    packet.face = face.id;
    this.queue.push(packet);
  }
}
