import type { Forwarding } from "../../../shared/scenario/forwarding.js";
import type { NextHop, OutRecord, PendingInterest } from "../../contracts/strategy.js";
import type { Clock } from "../../engine/clock.js";
import { AT_HOME, MEASURED } from "../../engine/flags.js";
import { isDeflected, isScout, MOST_SCOUT_HOPS, scoutHint } from "../../engine/hints.js";
import type { Packet } from "../../engine/packet.js";
import { NONE } from "../../tables/record-pool.js";
import { Beyond } from "../routers/face.js";
import { Hop, NextHops } from "../routers/next-hops.js";
import type { EntryNotes } from "../routers/out-records.js";
import type { Face, Router } from "../routers/router.js";
import type { Pit } from "../tables/pit.js";
import type { Links } from "../transport/links.js";
import { NamedView } from "./packet-views.js";
import { outRecordsOf, type StrategyTimers } from "./strategy-timers.js";

/** Why a strategy is shown an entry. */
export enum Trigger {
  NewEntry,
  /** Another's Interest has joined it. */
  Joined,
  Retransmission,
  /** A Nack or a timer. */
  Later,
}

/** What `sends` is once the strategy has refused the entry. */
export const REFUSED = -1;
/** Ends a loop that no nonce gives away, which would keep a run from ending. */
const MOST_HOPS = 2 ** 16;

/** Shows a PIT entry to its router's strategy, and is the outgoing Interest pipeline. */
export class PendingView extends NamedView implements PendingInterest {
  entry = NONE;
  trigger = Trigger.NewEntry;
  /** The face that routing prefers. */
  bestFace = NONE;
  /** The entry's. Sending changes the packet's. */
  hint = 0;
  /** During this trigger. */
  sends = 0;
  hasSetTimer = false;
  private readonly hopLimit: number;

  constructor(
    packet: Packet,
    private readonly faces: readonly Face[],
    private readonly clock: Clock,
    private readonly pit: Pit,
    private readonly links: Links,
    private readonly timers: StrategyTimers,
    forwarding: Forwarding,
  ) {
    super(packet);
    this.hopLimit = forwarding.hopLimit ?? 2 ** 30;
  }

  get destination(): number {
    return this.router.isp.fib.destinationOf(this.packet);
  }

  /** A deflected Interest keeps to one path, so that its scheme can tell what comes behind it. */
  get isBound(): boolean {
    return isDeflected(this.hint) || this.hopsUp + 1 >= this.hopLimit;
  }

  get state(): unknown {
    return this.router.outRecords && this.notes.state;
  }

  set state(state: unknown) {
    this.notes.state = state;
  }

  get hopsUp(): number {
    return this.pit.records.hops(this.pit.lastRecord(this.entry));
  }

  get entersIsp(): boolean {
    return this.downstream.beyond !== Beyond.SameIsp;
  }

  get isRetransmission(): boolean {
    return this.trigger === Trigger.Retransmission;
  }

  get attempts(): number {
    return this.trigger === Trigger.NewEntry && this.sends === 0 ? 0 : this.pit.attempts(this.entry);
  }

  get sentNs(): number {
    return this.attempts === 0 ? Number.NEGATIVE_INFINITY : this.pit.sentNs(this.entry);
  }

  get isAwaited(): boolean {
    const { outRecords } = this.router;
    return outRecords ? outRecords.awaited(this.notes, this.clock.nowNs).length > 0 : this.attempts > 0;
  }

  get isScout(): boolean {
    return isScout(this.hint);
  }

  get nextHops(): readonly NextHop[] {
    const hops = this.allowedHops;
    if (hops.length === 1 || this.router.isp.strategyNeeds.nextHops !== "all") return hops;
    const { downstream } = this;
    return hops.filter(({ link }) => link !== downstream);
  }

  get neighbours(): readonly NextHop[] {
    const { downstream } = this;
    return this.isBound ? [] : this.way.neighbours.filter(({ link }) => link !== downstream);
  }

  outRecord(hop: NextHop): OutRecord | undefined {
    const onHop = this.notes.sendings.filter((sending) => sending.hop.face === hop.face);
    return onHop.find(({ hint }) => hint === this.hint) ?? onHop[0];
  }

  send(hop?: NextHop, options?: { newNonce?: boolean }): void {
    const { packet } = this;
    const best = this.faces[this.bestFace]!;
    const isFirst = this.trigger === Trigger.NewEntry && this.sends === 0 && packet.hops + 1 < this.hopLimit;
    if (isFirst && hop === undefined && options === undefined && best.router.outRecords === undefined) {
      this.sends = 1;
      this.transmit(best);
    } else this.sendOn(hop ? this.among(this.allowedHops, hop) : this.bestHop, this.hint, options?.newNonce === true);
  }

  scout(neighbour: NextHop, hops: number): void {
    if (!(Number.isInteger(hops) && hops >= 1 && hops <= MOST_SCOUT_HOPS))
      throw new RangeError(`A scout can go from 1 to ${MOST_SCOUT_HOPS} hops, not ${hops}.`);
    if (this.isScout) throw new RangeError("A scout cannot send scouts of its own. Pass it on with send.");
    this.sendOn(this.among(this.isBound ? [] : this.way.neighbours, neighbour), scoutHint(hops, this.hint), false);
  }

  refuse(): void {
    this.sends = REFUSED;
  }

  setTimer(delayNs: number, timer: number): void {
    this.hasSetTimer = true;
    this.timers.set(this.router, delayNs, timer, this.notes);
  }

  private get router(): Router {
    return this.faces[this.bestFace]!.router;
  }

  private get downstream(): Face {
    return this.faces[this.pit.records.face(this.pit.lastRecord(this.entry))]!;
  }

  private get notes(): EntryNotes {
    return outRecordsOf(this.router).notes.get(this.entry)!;
  }

  private get way(): ReturnType<NextHops["of"]> {
    const { router } = this;
    router.nextHops ??= new NextHops(router, this.faces, router.isp.strategyNeeds.nextHops);
    return router.nextHops.of(this.packet);
  }

  private get allowedHops(): readonly Hop[] {
    if (this.isBound) return [new Hop(this.faces[this.bestFace]!, 0, true)];
    return this.isScout ? this.way.neighbours : this.way.nextHops;
  }

  /** Without out-records nobody is shown it, and the routes of other costs need not be worked out. */
  private get bestHop(): Hop {
    return this.router.outRecords ? (this.nextHops[0] as Hop) : new Hop(this.faces[this.bestFace]!, 0, true);
  }

  /** A strategy may keep a hop, but cannot so leave the valley-free routes of the Interest at hand. */
  private among(hops: readonly Hop[], wanted: NextHop): Hop {
    const hop = hops.find(({ face }) => face === wanted.face);
    if (hop !== undefined) return hop;
    const choices = hops.map(({ to }) => to).join(", ") || "none";
    throw new RangeError(`${this.router.name} cannot send this Interest to ${wanted.to}. Its choices are: ${choices}.`);
  }

  /** As in NFD, every forwarder takes one from the HopLimit, the consumer's own too, and none sends it on at zero. */
  private sendOn(hop: Hop, hint: number, newNonce: boolean): void {
    const { packet, pit, entry, router } = this;
    if (this.sends === REFUSED) throw new Error(`${router.name} has refused this Interest, and cannot send it.`);
    pit.records.restore(pit.lastRecord(entry), packet);
    const cameBy = packet.hint === hint && !newNonce ? packet.face : NONE;
    packet.hint = hint;
    const face = this.faces[hop.link.id]!;
    if (packet.hops + 1 >= (router.outRecords ? Math.min(this.hopLimit, MOST_HOPS) : this.hopLimit)) {
      this.links.dropForHopLimit(face, packet);
      return;
    }
    if (newNonce) {
      packet.extras = { ...packet.extras, firstNonce: packet.firstNonce };
      packet.nonce = router.nextNonce();
    }
    if (++this.sends > 1) pit.setOutFaces(entry, this.sends);
    else if (this.trigger !== Trigger.NewEntry) pit.sendAgain(entry, packet.nonce);
    else if (newNonce) pit.setOutNonce(entry, packet.nonce);
    router.outRecords?.add(this.notes, hop, packet, cameBy, this.clock.nowNs);
    this.transmit(face);
  }

  private transmit(face: Face): void {
    const { packet } = this;
    if ((packet.flags & (AT_HOME | MEASURED)) === (AT_HOME | MEASURED)) face.router.counts.linksCrossed++;
    this.links.send(face, packet);
  }
}
