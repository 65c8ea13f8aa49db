import { isUncacheable } from "../../shared/plan/names.js";
import type { Settings } from "../../shared/plan/plan.js";
import { Route } from "../contracts/route.js";
import type { Scheme } from "../contracts/scheme.js";
import { optionalVerdict, verdict, wrongResult } from "../contracts/verdicts.js";
import type { Clock } from "../engine/clock.js";
import {
  COPIED,
  FOR_SCHEME,
  FOREIGN,
  HAS_EXTRAS,
  MEASURED,
  OF_DATA,
  OF_REQUEST,
  RETRY,
  RETRY_HIT,
} from "../engine/flags.js";
import { isFromOrigin, Kind, NackReason, Outcome, Packet } from "../engine/packet.js";
import { isTooShort } from "../engine/sizes.js";
import { NONE } from "../tables/record-pool.js";
import type { ApplicationFace } from "./application-face.js";
import { turnIntoData } from "./application-face.js";
import { DataPacketView, InterestView } from "./hooks/packet-views.js";
import { Trigger } from "./hooks/pending-view.js";
import type { StrategyTimers } from "./hooks/strategy-timers.js";
import { Upstream } from "./hooks/upstream.js";
import { Beyond } from "./routers/face.js";
import type { Face, Router } from "./routers/router.js";
import { chooseNextHop, deflectedHere } from "./steering.js";
import type { ContentStore } from "./tables/content-store.js";
import type { InRecords } from "./tables/in-records.js";
import type { Pit } from "./tables/pit.js";
import { dataEntersIsp, dataLeavesIsp, interestEntersIsp } from "./transport/border-crossing.js";
import type { Links } from "./transport/links.js";

/** What a Nack tells the scheme that deflected its Interest. */
const REFUSALS = {
  [NackReason.Congestion]: "congestion",
  [NackReason.Duplicate]: "duplicate",
  [NackReason.NoRoute]: "miss",
  [NackReason.Redirected]: "miss",
  [NackReason.Declined]: "declined",
} as const;

/** The NDN forwarding pipelines, named as in NFD, for all of an agent's routers. They work on `packet` in place. */
export class Forwarder {
  /** Until then `pitExpiry` has nothing to do. */
  noExpiryBeforeNs = 0;
  private readonly records: InRecords;
  private readonly upstream: Upstream;
  private readonly interestView: InterestView;
  private readonly dataView: DataPacketView;
  protected readonly lifetimeNs: number;
  private readonly pitSize: number;
  /** Whether consumers ask again for what they have not got. */
  private readonly hasRetries: boolean;
  /** Keeps the Data at hand while an Interest that it cannot answer is sent on. */
  private readonly spare = new Packet();

  constructor(
    clock: Clock,
    protected readonly packet: Packet,
    protected readonly pit: Pit,
    protected readonly faces: readonly Face[],
    private readonly links: Links,
    private readonly applications: ApplicationFace,
    timers: StrategyTimers,
    { forwarding, transfer }: Pick<Settings, "forwarding" | "transfer">,
  ) {
    this.hasRetries = transfer.tries! > 1;
    this.records = pit.records;
    this.upstream = new Upstream(clock, packet, pit, faces, links, timers, forwarding);
    this.interestView = new InterestView(packet, faces);
    this.dataView = new DataPacketView(packet, faces, pit);
    this.lifetimeNs = forwarding.lifetime;
    this.pitSize = forwarding.pitSize ?? 2 ** 30;
  }

  /** `token` is a consumer's number for its request, and -1 on other faces. */
  incomingInterest(face: Face, token: number): void {
    const { packet: interest } = this;
    const { router } = face;
    const { counts, placement, store, scheme } = router;
    const { interestView: view } = this;
    if (interest.flags & MEASURED) counts.interests++;
    if (face.beyond > Beyond.SameIsp) interestEntersIsp(face, interest);
    if (router.outRecords !== undefined && this.interestLoop(face, token)) return;
    if (placement?.onInterest !== undefined) {
      placement.onInterest(view);
      this.noteTable(router, placement.tableEntries ?? 0);
    }
    if (scheme !== undefined && this.isDeclined(face, token, scheme)) return;

    const slot =
      store === undefined || (scheme !== undefined && !this.mayAnswer(scheme)) ? NONE : store.lookUp(interest);
    if (slot === NONE) this.contentStoreMiss(face, token);
    else this.contentStoreHit(face, token, slot);
  }

  incomingData(face: Face): void {
    const { packet: data, pit, dataView } = this;
    const { router } = face;
    if (data.flags & MEASURED) router.counts.data++;
    if (data.flags & MEASURED && face.beyond === Beyond.Application) countProduced(router, data);
    if (face.beyond > Beyond.SameIsp) dataEntersIsp(face, data);

    // Unsolicited Data is dropped.
    const entry =
      router.outRecords === undefined ? pit.find(router.id, data) : this.upstream.onData(face, router.outRecords);
    if (entry === NONE) {
      if (data.flags & MEASURED) router.counts.lateData++;
      return;
    }

    dataView.entry = entry;
    if (router.scheme?.onData !== undefined && optionalVerdict("a scheme's onData", router.scheme.onData(dataView)))
      data.flags |= FOR_SCHEME;
    if (router.placement !== undefined) this.placeData(face);

    this.satisfyEntry(router, entry);
  }

  /** The request that fetched the Data shares its outcome. The others waited for it here. */
  protected satisfyEntry(router: Router, entry: number): void {
    const { packet: data, pit, records } = this;
    const { hops, outcome, sizeBytes } = data;
    const flags = data.flags & (OF_DATA | RETRY_HIT);
    const milliHops = data.milliHops + 1000;
    const fetcher = pit.fetchingRecord(entry);
    for (let record = this.closeEntry(router, entry); record !== NONE; record = this.releaseRecord(record)) {
      if (records.hasOwnSize(record) && !this.cutToSize(record, sizeBytes)) continue;
      data.flags = (records.flags(record) & OF_REQUEST) | (record === fetcher ? flags : flags & ~RETRY_HIT);
      data.hops = hops;
      data.outcome = record === fetcher ? outcome : Outcome.Aggregated;
      data.milliHops = record === fetcher ? milliHops : 0;
      this.satisfyRecord(record);
    }
  }

  protected satisfyRecord(record: number): void {
    const { records } = this;
    this.packet.hint = records.hint(record);
    this.outgoingData(this.faces[records.face(record)]!, records.token(record));
  }

  /** Gives the Data the size that the record asks for. If it has too few bytes, the Interest goes on, and this gives false. */
  private cutToSize(record: number, heldBytes: number): boolean {
    const { packet, records, spare } = this;
    packet.sizeBytes = records.sizeBytes(record, heldBytes);
    if (!isTooShort(heldBytes, packet.sizeBytes, records.flags(record))) return true;
    spare.copyWithExtras(packet);
    records.restore(record, packet);
    this.contentStoreMiss(this.faces[packet.face]!, records.token(record));
    packet.copyWithExtras(spare);
    return false;
  }

  /**
   * An entry is refused when the Interest that was last sent for it has been refused on all its faces, or at once by a
   * Nack from the router's own producer or scheme.
   */
  incomingNack(face: Face): void {
    const { packet: nack, pit } = this;
    const { router } = face;
    if (face.beyond === Beyond.Application) this.refuseEntry(router, pit.find(router.id, nack));
    else if (router.outRecords !== undefined) this.refuseEntry(router, this.upstream.onNack(face, router.outRecords));
    else {
      const entry = pit.find(router.id, nack);
      if (entry !== NONE && pit.countNack(entry, nack.nonce)) this.refuseEntry(router, entry);
    }
  }

  strategyTimer(face: Face): void {
    this.refuseEntry(face.router, this.upstream.onTimer(face));
  }

  incomingSuggestion({ router }: Face): void {
    if (this.packet.flags & MEASURED) router.counts.suggestions++;
    if (
      router.store &&
      optionalVerdict("a placement's acceptSuggestion", router.placement?.acceptSuggestion?.(this.interestView))
    )
      this.store(router, NONE);
  }

  /** Ends the Interests whose lifetime is over by `nowNs`. No packet is sent, so it may be called late. */
  pitExpiry(nowNs: number): void {
    const { records, lifetimeNs } = this;
    for (let record = records.expired(nowNs, lifetimeNs); record !== NONE; record = records.expired(nowNs, lifetimeNs))
      this.forget(record);
    this.noExpiryBeforeNs = records.earliestArrivalNs() + lifetimeNs;
  }

  /** Forgets what an ISP's peers and providers wait for, since its new routes could answer them at its own cost. */
  forgetForeignInterests(isp: Router["isp"]): void {
    for (const record of this.records.all()) {
      if (this.records.flags(record) & FOREIGN && this.faces[this.records.face(record)]!.router.isp === isp)
        this.forget(record);
    }
  }

  /** Nacks an Interest that the router has sent before, and says whether it did. */
  private interestLoop(face: Face, token: number): boolean {
    const hasLooped = token === NONE && face.router.outRecords!.hasLooped(this.packet, face.router.nowNs);
    if (hasLooped) this.outgoingNack(face, token, NackReason.Duplicate);
    return hasLooped;
  }

  private noteTable({ counts }: Router, entries: number): void {
    if (typeof entries !== "number" || !(entries >= 0))
      throw wrongResult("a placement's tableEntries", "a count", entries);
    if (entries > counts.peakTableEntries) counts.peakTableEntries = entries;
  }

  /** Shows the Interest to the scheme, and Nacks a peer's if the scheme will not lend. */
  private isDeclined(face: Face, token: number, scheme: Scheme): boolean {
    const { interestView: view } = this;
    scheme.onInterest?.(view);
    const isDeclined =
      view.partnerBorder !== NONE && optionalVerdict("a scheme's mayLend", scheme.mayLend?.(view)) === false;
    if (isDeclined) this.outgoingNack(face, token, NackReason.Declined);
    return isDeclined;
  }

  private mayAnswer(scheme: Scheme): boolean {
    return optionalVerdict("a scheme's mayAnswer", scheme.mayAnswer?.(this.interestView)) !== false;
  }

  private mayLeave(scheme: Scheme): boolean {
    return optionalVerdict("a scheme's mayLeave", scheme.mayLeave?.(this.interestView)) !== false;
  }

  private placeData({ router, beyond }: Face): void {
    const { packet: data, dataView } = this;
    if (beyond !== Beyond.SameIsp) data.mark = dataView.interestMark;
    if (router.store === undefined || isUncacheable(data.name)) return;
    const ofScheme = optionalVerdict("a scheme's shouldStore", router.scheme?.shouldStore?.(dataView));
    if (!(ofScheme ?? verdict("a placement's shouldStore", router.placement!.shouldStore(dataView)))) return;
    data.flags |= COPIED;
    this.store(router, dataView.entry);
  }

  private contentStoreHit(face: Face, token: number, slot: number): void {
    const { packet } = this;
    const { router } = face;
    if (packet.flags & MEASURED) router.counts.hits++;
    const isRetryHit = (packet.flags & HAS_EXTRAS) !== 0 && this.findsOwnData(router.store!, slot);
    if (router.placement!.keepAfterHit !== undefined) this.dropUnlessKept(router);
    router.scheme?.onStoreUsed?.(packet.name);
    packet.flags = (packet.flags & OF_REQUEST) | (isRetryHit ? RETRY_HIT : 0);
    this.answer(face, token, Outcome.CacheHit);
  }

  private findsOwnData(store: ContentStore, slot: number): boolean {
    const firstNonce = this.packet.extras!.firstNonce;
    return firstNonce !== undefined && store.wasFetchedFor(slot, firstNonce);
  }

  private dropUnlessKept({ store, placement, scheme }: Router): void {
    const { interestView: view } = this;
    if (optionalVerdict("a placement's keepAfterHit", placement!.keepAfterHit!(view)) !== false) return;
    if (!optionalVerdict("a scheme's keepAfterHit", scheme?.keepAfterHit?.(view))) store!.drop(this.packet.name);
  }

  protected contentStoreMiss(face: Face, token: number): void {
    const { hint } = this.packet;
    if (optionalVerdict("a scheme's hasReplica", face.router.scheme?.hasReplica?.(this.interestView)))
      this.answer(face, token, Outcome.ReplicaHit);
    else this.forward(face, token, hint, chooseNextHop(face, this.packet, this.interestView));
  }

  /** Sends an Interest that was deflected in vain by the ordinary route. */
  private fallBack(face: Face, token: number, route: number, reason: NackReason): void {
    const { packet: interest } = this;
    const { router } = face;
    const { hint } = interest;
    router.scheme?.onRefused?.(interest.name, route, this.interestView, REFUSALS[reason]);
    interest.hint = Route.direct;
    this.forward(face, token, hint, router.isp.fib.nextHop(router.index, interest));
  }

  /** The Interest came with `hint`, and now has the one with which it is to leave. */
  private forward(face: Face, token: number, hint: number, nextHop: number): void {
    const { packet: interest, pit } = this;
    const { router } = face;
    if (nextHop === NONE) {
      this.noNextHop(face, token, hint);
      return;
    }
    if (nextHop === router.applicationFace && this.isProducedAtOnce(face, token, hint)) return;
    const outFace = this.faces[nextHop]!;
    const entry = pit.find(router.id, interest);
    if (outFace.beyond > Beyond.SameIsp && router.scheme !== undefined && !this.mayLeave(router.scheme))
      this.refuseInterest(face, token, hint, NackReason.Redirected);
    else if (entry !== NONE) this.joinEntry(face, token, hint, entry, outFace);
    else if (router.pitEntries >= this.pitSize) {
      if (interest.flags & MEASURED) router.counts.pitRefusals++;
      this.refuseInterest(face, token, hint, NackReason.Congestion);
    } else {
      if (++router.pitEntries > router.counts.peakPitEntries) router.counts.peakPitEntries++;
      this.dispatch(pit.open(router.id, interest, hint, token), outFace, Trigger.NewEntry);
    }
  }

  private joinEntry(face: Face, token: number, hint: number, entry: number, outFace: Face): void {
    const { packet: interest, pit } = this;
    if (token === NONE && pit.hasNonceFromElsewhere(entry, interest)) {
      this.refuseInterest(face, token, hint, NackReason.Duplicate);
      return;
    }
    const trigger = this.replacePredecessor(face, token, hint, entry) ? Trigger.Retransmission : Trigger.Joined;
    pit.join(entry, interest, hint, token);
    this.dispatch(entry, outFace, trigger);
  }

  /** Hands the Interest that now waits in the entry to the strategy, unless the router's producer has it already. */
  protected dispatch(entry: number, best: Face, trigger: Trigger): void {
    if (best.beyond === Beyond.Application) return;
    if (this.upstream.onInterest(entry, best, trigger) !== NONE) this.refuseEntry(best.router, entry);
  }

  private refuseInterest(face: Face, token: number, hint: number, reason: NackReason): void {
    this.packet.hint = hint;
    this.outgoingNack(face, token, reason);
  }

  /** Shows the Interest to the router's producer, and answers it if that does so at once. */
  private isProducedAtOnce(face: Face, token: number, hint: number): boolean {
    const { packet: interest } = this;
    const { router } = face;
    if (!this.applications.onInterest(router, interest)) return false;
    if (interest.flags & MEASURED) countProduced(router, interest);
    interest.hint = hint;
    this.answer(face, token, Outcome.OriginFetch);
    return true;
  }

  private noNextHop(face: Face, token: number, hint: number): void {
    const { packet: interest } = this;
    const route = interest.hint;
    interest.hint = hint;
    if (deflectedHere(face, hint, route)) this.fallBack(face, token, route, NackReason.NoRoute);
    else this.outgoingNack(face, token, NackReason.NoRoute);
  }

  /** Whether the Interest is a retransmission. If so, its predecessor is gone from the entry. */
  private replacePredecessor(face: Face, token: number, hint: number, entry: number): boolean {
    if (token !== NONE && !(this.packet.flags & RETRY)) return false;
    const record = this.pit.findRecord(entry, face.id, hint, token);
    if (record === NONE) return false;
    if (token !== NONE) this.applications.onForgotten(face.router, token);
    this.pit.detach(entry, record);
    this.records.release(record);
    return true;
  }

  /** With the packet's reason. It does nothing with -1. */
  private refuseEntry(router: Router, entry: number): void {
    if (entry === NONE) return;
    const { packet, records } = this;
    const { reason, hint: route } = packet;
    for (let record = this.closeEntry(router, entry); record !== NONE; record = this.releaseRecord(record)) {
      const downstream = this.faces[records.face(record)]!;
      records.restore(record, packet);
      if (deflectedHere(downstream, packet.hint, route))
        this.fallBack(downstream, records.token(record), route, reason);
      else this.outgoingNack(downstream, records.token(record), reason);
    }
  }

  /** Turns the Interest into its Data. */
  protected answer(face: Face, token: number, outcome: Outcome): void {
    const { packet } = this;
    turnIntoData(packet, outcome);
    packet.flags &= OF_REQUEST | RETRY_HIT;
    this.outgoingData(face, token);
  }

  /** `entry` is the one that the Data satisfies, or -1. */
  private store({ store, scheme }: Router, entry: number): void {
    const { packet: data } = this;
    if (!store!.insert(data, (data.flags & MEASURED) !== 0)) return;
    if (this.hasRetries && entry !== NONE && isFromOrigin(data))
      store!.noteFetcher(this.records.firstNonce(this.pit.fetchingRecord(entry)));
    scheme?.onStoreUsed?.(data.name);
  }

  protected outgoingData(face: Face, token: number): void {
    const { packet: data } = this;
    if (face.beyond >= Beyond.Peer) dataLeavesIsp(face, data);
    if (token === NONE) this.links.send(face, data);
    else this.applications.onData(face.router, token, data);
  }

  protected outgoingNack(face: Face, token: number, reason: NackReason): void {
    this.packet.kind = Kind.Nack;
    this.packet.reason = reason;
    if (token === NONE) this.links.send(face, this.packet);
    else this.applications.onNack(face.router, token, reason);
  }

  protected forget(record: number): void {
    const { pit, records } = this;
    const entry = records.entry(record);
    const { router } = this.faces[records.face(record)]!;
    if (records.token(record) !== NONE) this.applications.onForgotten(router, records.token(record));
    pit.detach(entry, record);
    records.release(record);
    if (pit.firstRecord(entry) !== NONE) return;
    router.outRecords?.close(entry, true);
    this.closeEntry(router, entry);
  }

  /** Deletes the entry, and gives the first of its in-records. */
  private closeEntry(router: Router, entry: number): number {
    const first = this.pit.firstRecord(entry);
    this.pit.delete(entry);
    router.pitEntries--;
    router.outRecords?.close(entry, false);
    return first;
  }

  /** Releases an in-record of a closed entry, and gives the next. */
  private releaseRecord(record: number): number {
    const next = this.records.next(record);
    this.records.release(record);
    return next;
  }
}

function countProduced({ counts }: Router, { sizeBytes }: Packet): void {
  counts.produced++;
  counts.producedBytes += sizeBytes;
}
