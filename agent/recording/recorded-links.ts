import { RETRY } from "../engine/flags.js";
import { isDeflected, isScout } from "../engine/hints.js";
import { Kind, Packet } from "../engine/packet.js";
import { Beyond } from "../ndn/routers/face.js";
import type { Face } from "../ndn/routers/router.js";
import { DROPPED } from "../ndn/routers/transmitter.js";
import { Links } from "../ndn/transport/links.js";
import type { Particulars, Recorder } from "./recorder.js";

/** Tells the recorder what is sent and what is dropped. */
export class RecordedLinks extends Links {
  /** By face: the longest that a packet has had to wait since the last sample. */
  readonly peakQueuesNs = new Map<number, number>();
  private readonly unsent = new Packet();
  private lastInterestNonce = 0;

  constructor(
    private readonly recorder: Recorder,
    ...rest: ConstructorParameters<typeof Links>
  ) {
    super(...rest);
  }

  override dropForHopLimit(face: Face, interest: Packet): void {
    super.dropForHopLimit(face, interest);
    this.recorder.interestsSent++;
    this.recorder.note("drop", face, face.port, interest, { detail: "hopLimit" });
  }

  override dropOnArrival(face: Face, packet: Packet): void {
    super.dropOnArrival(face, packet);
    this.recorder.note("drop", face, face.port, packet, { detail: "linkDown" });
  }

  protected override cross(face: Face, packet: Packet): boolean {
    const { recorder, unsent, peakQueuesNs } = this;
    const waitNs = face.transmitter?.waitNs(packet.timeNs) ?? 0;
    unsent.copyWithExtras(packet);
    const hasCrossed = super.cross(face, packet);
    const hasLeft = packet.timeNs !== DROPPED;
    if (hasLeft && recorder.buffers.links && waitNs > (peakQueuesNs.get(face.id) ?? 0))
      peakQueuesNs.set(face.id, waitNs);
    if (!recorder.wantsPackets) return hasCrossed;

    // The origin is no router, and its answer is worked out with the Interest. So only a loss is noted, and at once.
    const isOrigin = face.beyond === Beyond.Customer && face.border === undefined;
    const port = isOrigin ? face.port ^ 1 : face.port;
    const particulars: Particulars = { bytes: this.wireBytesOf(packet) };
    if (packet.kind === Kind.Data) particulars.nonce = isOrigin ? this.lastInterestNonce : recorder.answeredNonce;
    if (packet.kind === Kind.Interest) {
      recorder.interestsSent++;
      this.lastInterestNonce = packet.nonce;
    }
    if (hasLeft && !isOrigin) recorder.note("send", face, port, unsent, { ...particulars, detail: detailOf(unsent) });
    if (hasCrossed) return true;
    particulars.detail = hasLeft ? "loss" : face.isDown ? "linkDown" : "queue";
    recorder.note("drop", face, port, unsent, particulars);
    return false;
  }
}

/** What sets an Interest apart, if anything. */
export function detailOf({ kind, hint, flags }: Packet): Particulars["detail"] {
  if (kind !== Kind.Interest) return undefined;
  if (isScout(hint)) return "scout";
  if (isDeflected(hint)) return "deflected";
  return flags & RETRY ? "retry" : undefined;
}
