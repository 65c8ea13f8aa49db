import { Kind, MEASURED, NackReason, Outcome, type Packet } from "../engine/packet.js";
import { NONE } from "../tables/record-pool.js";
import { Beyond } from "./face.js";
import type { InRecords } from "./in-records.js";
import type { Links } from "./links.js";
import { PacketAsData } from "./passing-data.js";
import { Pit } from "./pit.js";
import type { Face, Router } from "./router.js";

/** The consumers, as the forwarder sees them. Every Interest that they express ends in one of these calls. */
export interface Application {
  onData(router: Router, token: number, data: Packet): void;
  onFailure(router: Router, token: number): void;
}

/** The NDN forwarding pipelines, named as in NFD, for all of an agent's routers. They work on `packet` in place. */
export class Forwarder {
  private readonly pit = new Pit();
  private readonly records: InRecords = this.pit.records;
  private readonly passingData: PacketAsData;

  constructor(
    private readonly packet: Packet,
    private readonly faces: readonly Face[],
    private readonly links: Links,
    private readonly application: Application,
    private readonly lifetimeNs: number,
  ) {
    this.passingData = new PacketAsData(packet);
  }

  /** `token` is a consumer's number for its request, and means nothing on other faces. */
  incomingInterest(face: Face, token: number): void {
    const { router } = face;
    if (this.packet.flags & MEASURED) router.counts.interests++;
    const slot = router.store === undefined ? NONE : router.store.lookUp(this.packet);
    if (slot === NONE) this.contentStoreMiss(face, token);
    else this.contentStoreHit(face, token, slot);
  }

  incomingData(face: Face): void {
    const { packet: data, pit, records } = this;
    const { router } = face;
    const measured = (data.flags & MEASURED) !== 0;
    if (measured) {
      router.counts.data++;
      if (face.beyond >= Beyond.Provider) router.counts.transitBytes += data.sizeBytes;
      else if (face.beyond === Beyond.Peer) router.counts.peeringBytes += data.sizeBytes;
    }

    // Unsolicited Data is dropped.
    const entry = pit.find(router.id, data);
    if (entry === NONE) return;

    if (router.placement?.shouldStore(this.passingData)) router.store!.insert(data, measured);

    // The request that fetched the Data shares its outcome. The others waited for it here.
    const { hops, code } = data;
    const milliHops = data.milliHops + 1000;
    const forwarded = pit.forwardedRecord(entry);
    for (let record = this.closeEntry(router, entry); record !== NONE; record = this.releaseRecord(record)) {
      data.flags = records.flags(record);
      data.hint = records.hint(record);
      data.hops = hops;
      data.code = record === forwarded ? code : Outcome.Aggregated;
      data.milliHops = record === forwarded ? milliHops : 0;
      this.outgoingData(this.faces[records.face(record)]!, records.token(record));
    }
  }

  incomingNack(face: Face): void {
    const { packet: nack, pit, records } = this;
    const entry = pit.find(face.router.id, nack);
    if (entry === NONE) return;

    // Only the Interest that was last sent upstream can be refused.
    const forwarded = pit.forwardedRecord(entry);
    if (forwarded === NONE || records.nonce(forwarded) !== nack.nonce || pit.outFace(entry) !== face.id) return;

    const reason = nack.code;
    for (let record = this.closeEntry(face.router, entry); record !== NONE; record = this.releaseRecord(record)) {
      nack.flags = records.flags(record);
      nack.hint = records.hint(record);
      nack.nonce = records.nonce(record);
      this.outgoingNack(this.faces[records.face(record)]!, records.token(record), reason);
    }
  }

  /** When the next Interest's lifetime ends. Until then `pitExpiry` has nothing to do. */
  nextExpiryNs(): number {
    const { records } = this;
    return records.oldest === NONE ? Number.POSITIVE_INFINITY : records.arrivalNs(records.oldest) + this.lifetimeNs;
  }

  /** Ends the Interests whose lifetime is over by `nowNs`. No packet is sent, so it may be called late. */
  pitExpiry(nowNs: number): void {
    const { pit, records } = this;
    while (records.oldest !== NONE && this.nextExpiryNs() <= nowNs) {
      const record = records.oldest;
      const entry = records.entry(record);
      const face = this.faces[records.face(record)]!;
      if (face.beyond === Beyond.Application) this.application.onFailure(face.router, records.token(record));
      pit.detach(entry, record);
      records.release(record);
      if (pit.firstRecord(entry) === NONE) this.closeEntry(face.router, entry);
    }
  }

  private contentStoreHit(face: Face, token: number, slot: number): void {
    const { packet } = this;
    const { router } = face;
    if (packet.flags & MEASURED) router.counts.hits++;
    packet.kind = Kind.Data;
    packet.code = Outcome.CacheHit;
    packet.sizeBytes = router.store!.sizeBytesAt(slot);
    packet.hops = 0;
    packet.milliHops = 0;
    this.outgoingData(face, token);
  }

  private contentStoreMiss(face: Face, token: number): void {
    const { packet: interest, pit, records } = this;
    const { router } = face;
    const nextHop = router.isp.fib.nextHop(router.index);
    if (nextHop === NONE) {
      this.outgoingNack(face, token, NackReason.NoRoute);
      return;
    }

    let entry = pit.find(router.id, interest);
    if (entry === NONE) {
      entry = pit.create(router.id, interest);
      router.counts.peakPitEntries = Math.max(router.counts.peakPitEntries, ++router.pitEntries);
    } else if (face.beyond !== Beyond.Application && !this.admitToEntry(face, entry)) {
      this.outgoingNack(face, token, NackReason.Duplicate);
      return;
    }
    const record = records.add(entry, interest, interest.hint, token);
    pit.attach(entry, record);

    // While an earlier Interest is still out, this one waits for the same Data.
    if (pit.forwardedRecord(entry) === NONE) this.outgoingInterest(entry, record, nextHop);
  }

  /** False for an Interest that has looped. A retransmission takes its predecessor's place, and goes upstream. */
  private admitToEntry(face: Face, entry: number): boolean {
    const { packet: interest, pit, records } = this;
    let predecessor = NONE;
    for (let record = pit.firstRecord(entry); record !== NONE; record = records.next(record)) {
      if (records.face(record) === face.id) predecessor = record;
      else if (records.nonce(record) === interest.nonce) return false;
    }
    if (predecessor !== NONE) {
      pit.detach(entry, predecessor);
      records.release(predecessor);
      pit.setForwarded(entry, NONE, NONE);
    }
    return true;
  }

  private outgoingInterest(entry: number, record: number, nextHop: number): void {
    this.pit.setForwarded(entry, record, nextHop);
    this.links.send(this.faces[nextHop]!, this.packet);
  }

  private outgoingData(face: Face, token: number): void {
    if (face.beyond === Beyond.Application) this.application.onData(face.router, token, this.packet);
    else this.links.send(face, this.packet);
  }

  private outgoingNack(face: Face, token: number, reason: NackReason): void {
    this.packet.kind = Kind.Nack;
    this.packet.code = reason;
    if (face.beyond === Beyond.Application) this.application.onFailure(face.router, token);
    else this.links.send(face, this.packet);
  }

  /** Deletes the entry, and gives the first of its in-records. */
  private closeEntry(router: Router, entry: number): number {
    const first = this.pit.firstRecord(entry);
    this.pit.delete(entry);
    router.pitEntries--;
    return first;
  }

  /** Releases an in-record of a closed entry, and gives the next. */
  private releaseRecord(record: number): number {
    const next = this.records.next(record);
    this.records.release(record);
    return next;
  }
}
