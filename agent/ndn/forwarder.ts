import type { Clock } from "../engine/clock.js";
import { AT_HOME, BOUGHT, FOREIGN, Kind, MEASURED, NackReason, Outcome, type Packet } from "../engine/packet.js";
import { Route } from "../schemes/route.js";
import { NONE } from "../tables/record-pool.js";
import { Beyond } from "./face.js";
import { PRODUCER } from "./fib.js";
import type { InRecords } from "./in-records.js";
import type { Links } from "./links.js";
import { DataPacketView, InterestView } from "./packet-views.js";
import { Pit } from "./pit.js";
import type { Face, Router } from "./router.js";
import { chooseNextHop, deflectedHere } from "./strategy.js";

/** The consumers, as the forwarder sees them. Every Interest that they express ends in one of these calls. */
export interface Application {
  onData(router: Router, token: number, data: Packet): void;
  onFailure(router: Router, token: number): void;
}

/** The NDN forwarding pipelines, named as in NFD, for all of an agent's routers. They work on `packet` in place. */
export class Forwarder {
  private readonly pit = new Pit();
  private readonly records: InRecords = this.pit.records;
  private readonly interestView: InterestView;
  private readonly dataView: DataPacketView;

  constructor(
    private readonly clock: Clock,
    private readonly packet: Packet,
    private readonly faces: readonly Face[],
    private readonly links: Links,
    private readonly application: Application,
    private readonly lifetimeNs: number,
  ) {
    this.interestView = new InterestView(packet, faces);
    this.dataView = new DataPacketView(packet, faces, this.pit);
  }

  /** `token` is a consumer's number for its request, and means nothing on other faces. */
  incomingInterest(face: Face, token: number): void {
    const { packet: interest } = this;
    const { router } = face;
    const { counts, placement, store } = router;
    if (interest.flags & MEASURED) counts.interests++;
    if (face.beyond > Beyond.SameIsp) {
      interest.flags &= face.beyond === Beyond.Sibling ? MEASURED | FOREIGN : MEASURED;
      if (face.beyond >= Beyond.Peer) interest.flags |= FOREIGN;
      interest.mark = 0;
    }
    if (placement?.onInterest !== undefined) {
      placement.onInterest(this.interestView);
      counts.peakTableEntries = Math.max(counts.peakTableEntries, placement.tableEntries ?? 0);
    }
    router.scheme?.onInterest?.(this.interestView);

    const slot = store === undefined ? NONE : store.lookUp(interest);
    if (slot === NONE) this.contentStoreMiss(face, token);
    else this.contentStoreHit(face, token, slot);
  }

  incomingData(face: Face): void {
    const { packet: data, pit, records, dataView } = this;
    const { router } = face;
    const measured = (data.flags & MEASURED) !== 0;
    if (measured) router.counts.data++;
    if (face.beyond !== Beyond.SameIsp) this.dataEntersIsp(face, measured);

    // Unsolicited Data is dropped.
    const entry = pit.find(router.id, data);
    if (entry === NONE) return;

    if (router.placement !== undefined) {
      dataView.entry = entry;
      if (face.beyond !== Beyond.SameIsp) data.mark = dataView.interestMark;
      if (router.store && (router.scheme?.shouldStore?.(dataView) ?? router.placement.shouldStore(dataView))) {
        this.store(router, measured);
      }
    }

    // The request that fetched the Data shares its outcome. The others waited for it here.
    const { hops, code } = data;
    const bought = data.flags & BOUGHT;
    const milliHops = data.milliHops + 1000;
    const forwarded = pit.forwardedRecord(entry);
    for (let record = this.closeEntry(router, entry); record !== NONE; record = this.releaseRecord(record)) {
      data.flags = (records.flags(record) & MEASURED) | bought;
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

    const { code: reason, hint: route } = nack;
    for (let record = this.closeEntry(face.router, entry); record !== NONE; record = this.releaseRecord(record)) {
      const downstream = this.faces[records.face(record)]!;
      records.restore(record, nack);
      if (deflectedHere(downstream, nack.hint, route)) this.fallBack(downstream, records.token(record), route);
      else this.outgoingNack(downstream, records.token(record), reason);
    }
  }

  incomingSuggestion({ router }: Face): void {
    if (router.store && router.placement?.acceptSuggestion?.(this.interestView)) {
      this.store(router, (this.packet.flags & MEASURED) !== 0);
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
    packet.sizeBytes = router.store!.sizeBytesAt(slot);
    if (router.placement!.keepAfterHit?.(this.interestView) === false) router.store!.drop(packet.name);
    router.scheme?.onStoreUsed?.(packet.name);
    this.answer(face, token, Outcome.CacheHit);
  }

  private contentStoreMiss(face: Face, token: number): void {
    const { hint } = this.packet;
    this.forward(face, token, hint, chooseNextHop(face, this.packet, this.interestView));
  }

  /** Sends an Interest that was deflected in vain by the ordinary route. */
  private fallBack(face: Face, token: number, route: number): void {
    const { packet: interest } = this;
    const { router } = face;
    const { hint } = interest;
    router.scheme?.onRefused?.(interest.name, route);
    interest.hint = Route.direct;
    this.forward(face, token, hint, router.isp.fib.nextHop(router.index, interest));
  }

  /** The Interest came with `hint`, and now has the one with which it is to leave. */
  private forward(face: Face, token: number, hint: number, nextHop: number): void {
    const { packet: interest, pit, records } = this;
    const { router } = face;
    if (nextHop < 0) {
      const route = interest.hint;
      interest.hint = hint;
      if (nextHop === PRODUCER) this.produce(face, token);
      else if (deflectedHere(face, hint, route)) this.fallBack(face, token, route);
      else this.outgoingNack(face, token, NackReason.NoRoute);
      return;
    }

    let entry = pit.find(router.id, interest);
    if (entry === NONE) {
      entry = pit.create(router.id, interest);
      router.counts.peakPitEntries = Math.max(router.counts.peakPitEntries, ++router.pitEntries);
    } else if (face.beyond !== Beyond.Application && !this.admitToEntry(face, hint, entry)) {
      interest.hint = hint;
      this.outgoingNack(face, token, NackReason.Duplicate);
      return;
    }
    const record = records.add(entry, interest, hint, token, this.clock.nowNs);
    pit.attach(entry, record);

    // While an earlier Interest is still out, this one waits for the same Data.
    if (pit.forwardedRecord(entry) === NONE) this.outgoingInterest(entry, record, nextHop);
  }

  /** False for an Interest that has looped. A retransmission takes its predecessor's place, and goes upstream. */
  private admitToEntry(face: Face, hint: number, entry: number): boolean {
    const { packet: interest, pit, records } = this;
    let predecessor = NONE;
    for (let record = pit.firstRecord(entry); record !== NONE; record = records.next(record)) {
      if (records.face(record) !== face.id) {
        if (records.nonce(record) === interest.nonce) return false;
      } else if (records.hint(record) === hint) predecessor = record;
    }
    if (predecessor !== NONE) {
      pit.detach(entry, predecessor);
      records.release(predecessor);
      pit.setForwarded(entry, NONE, NONE);
    }
    return true;
  }

  private outgoingInterest(entry: number, record: number, nextHop: number): void {
    const face = this.faces[nextHop]!;
    if (this.packet.flags & AT_HOME) face.router.counts.linksCrossed++;
    this.pit.setForwarded(entry, record, nextHop);
    this.links.send(face, this.packet);
  }

  private produce(face: Face, token: number): void {
    if (this.packet.flags & MEASURED) face.router.counts.produced++;
    this.answer(face, token, Outcome.OriginFetch);
  }

  /** Turns the Interest into its Data. */
  private answer(face: Face, token: number, outcome: Outcome): void {
    const { packet } = this;
    packet.kind = Kind.Data;
    packet.code = outcome;
    packet.flags &= MEASURED;
    packet.hops = 0;
    packet.milliHops = 0;
    this.outgoingData(face, token);
  }

  private dataEntersIsp(face: Face, measured: boolean): void {
    const { packet: data } = this;
    const { counts } = face.router;
    if (face.beyond >= Beyond.Provider) data.flags |= BOUGHT;
    else if (face.beyond !== Beyond.Sibling) data.flags &= ~BOUGHT;
    if (!measured) return;
    if (face.beyond >= Beyond.Provider) counts.transitBytes += data.sizeBytes;
    else if (face.beyond === Beyond.Peer) counts.peeringBytes += data.sizeBytes;
    face.meter?.add(data.timeNs, data.sizeBytes);
  }

  private store(router: Router, measured: boolean): void {
    if (router.store!.insert(this.packet, measured)) router.scheme?.onStoreUsed?.(this.packet.name);
  }

  private outgoingData(face: Face, token: number): void {
    const { packet: data } = this;
    if (face.beyond >= Beyond.Peer && data.flags & BOUGHT) face.router.counts.freeRiddenBytes += data.sizeBytes;
    if (face.beyond === Beyond.Application) this.application.onData(face.router, token, data);
    else this.links.send(face, data);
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
