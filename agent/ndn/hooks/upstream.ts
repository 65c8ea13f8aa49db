import type { Forwarding } from "../../../shared/scenario/forwarding.js";
import type { NackCause } from "../../contracts/strategy.js";
import type { Clock } from "../../engine/clock.js";
import { entryHint, isDeflected, isScout } from "../../engine/hints.js";
import { Kind, NackReason, type Packet } from "../../engine/packet.js";
import { NONE } from "../../tables/record-pool.js";
import { EntryNotes, type OutRecords, type Sending } from "../routers/out-records.js";
import type { Face, Router } from "../routers/router.js";
import type { Pit } from "../tables/pit.js";
import type { Links } from "../transport/links.js";
import { PendingView, REFUSED, Trigger } from "./pending-view.js";
import type { StrategyTimers } from "./strategy-timers.js";

const CAUSES: Readonly<Record<NackReason, NackCause>> = {
  [NackReason.Congestion]: "congestion",
  [NackReason.Duplicate]: "duplicate",
  [NackReason.NoRoute]: "no-route",
  [NackReason.Redirected]: "declined",
  [NackReason.Declined]: "declined",
};

/**
 * Calls the strategies' hooks, and keeps their out-records. A method that gives an entry wants it refused, with the
 * reason and the hint that the packet then has. Otherwise it gives -1.
 */
export class Upstream {
  private readonly view: PendingView;
  private readonly lifetimeNs: number;

  constructor(
    private readonly clock: Clock,
    private readonly packet: Packet,
    private readonly pit: Pit,
    private readonly faces: readonly Face[],
    private readonly links: Links,
    private readonly timers: StrategyTimers,
    forwarding: Forwarding,
  ) {
    this.view = new PendingView(packet, faces, clock, pit, links, timers, forwarding);
    this.lifetimeNs = forwarding.lifetime;
  }

  /** The Interest is the entry's last. `best` is the face that routing prefers. */
  onInterest(entry: number, best: Face, trigger: Trigger): number {
    const { view, pit } = this;
    const { router } = best;
    if (trigger !== Trigger.NewEntry && this.clock.nowNs - pit.sentNs(entry) >= this.lifetimeNs)
      pit.forgetAttempts(entry);
    if (router.outRecords !== undefined) this.takeNotes(entry, best, router.outRecords);
    this.show(entry, best.id, trigger);
    router.strategy!.onInterest(view);
    if (view.sends > 0) return NONE;
    if (trigger === Trigger.NewEntry) pit.markUnsent(entry);
    return this.ifRefused();
  }

  /** At a router with out-records. Gives the entry that the Data satisfies, or -1. */
  onData(face: Face, outRecords: OutRecords): number {
    const { packet: data, pit } = this;
    const { router } = face;
    const { nowNs } = this.clock;
    const { hint } = data;
    const earlier = router.strategy!.onData && outRecords.takeLateData(data, nowNs);
    data.hint = entryHint(hint);
    const entry = pit.find(router.id, data);
    const notes = outRecords.notes.get(entry);
    const answered = notes?.sendingOn(face.id, hint);
    if (earlier) this.showAnswer(router, earlier, earlier.sendingOn(face.id, hint)!, true);
    if (answered) this.showAnswer(router, notes!, answered, false);
    if (notes && router.strategy!.onData) {
      for (const sending of outRecords.awaited(notes, nowNs))
        if (sending !== answered) outRecords.expectLateData(notes, sending, nowNs);
    }
    // The router that has sent the Data needs none back.
    if (entry !== NONE) this.dismiss(entry, face, hint);
    return entry;
  }

  /** At a router with out-records. */
  onNack(face: Face, outRecords: OutRecords): number {
    const { packet, view } = this;
    const { router } = face;
    const { hint, nonce, reason } = packet;
    packet.hint = entryHint(hint);
    const notes = outRecords.notes.get(this.pit.find(router.id, packet));
    const sending = notes?.sendingOn(face.id, hint);
    if (!notes || sending?.nonce !== nonce || sending.isRefused) return NONE;
    sending.refusal = reason;
    if (this.showLater(router, notes)) router.strategy!.onNack?.(view, sending.hop, CAUSES[reason]);
    if (view.sends !== 0 || view.hasSetTimer) return this.ifRefused();

    const awaited = outRecords.awaited(notes, this.clock.nowNs);
    // The reasons are in NFD's order of severity. That scouts found nothing says the least.
    const refusals = notes.sendings.filter((each) => each.isRefused && isScout(each.hint) === isScout(hint));
    packet.reason = Math.min(...refusals.map(({ refusal }) => refusal!));
    packet.hint = view.hint;
    if (awaited.length === 1) this.breakDeadlock(notes.entry, awaited[0]!);
    return awaited.length === 0 ? notes.entry : NONE;
  }

  onTimer({ router }: Face): number {
    const { outRecords, notes, timer } = this.timers.take(this.packet);
    const strategy = router.strategy!;
    if (outRecords !== router.outRecords) return NONE;
    if (timer === undefined) this.checkExpiry(router, notes!);
    else if (notes === undefined) {
      if (!this.timers.haveEnded || router.isp.strategyStopsItsTimers) strategy.onTimer?.(timer, undefined);
    } else if (notes.entry !== NONE) {
      if (this.showLater(router, notes)) strategy.onTimer?.(timer, this.view);
      return this.ifRefused();
    }
    return NONE;
  }

  private show(entry: number, bestFace: number, trigger: Trigger): void {
    const { view } = this;
    view.entry = entry;
    view.bestFace = bestFace;
    view.trigger = trigger;
    view.hint = this.packet.hint;
    view.sends = 0;
  }

  /** Routes may have changed since the Interest came. If it has none left, it is refused and this gives false. */
  private showLater(router: Router, notes: EntryNotes): boolean {
    const { packet, view, pit } = this;
    const { name, chunk, sizeBytes } = notes.packet;
    const { hint } = notes;
    Object.assign(packet, { name, chunk, sizeBytes });
    pit.records.restore(pit.lastRecord(notes.entry), packet);
    packet.hint = hint;
    const { fib } = router.isp;
    let best = notes.boundTo;
    if (best === NONE) best = isScout(hint) ? fib.anyNeighbour(router.index, NONE) : fib.nextHop(router.index, packet);
    this.show(notes.entry, best, Trigger.Later);
    view.hasSetTimer = false;
    const isLeft = best !== NONE && best !== router.applicationFace;
    if (!isLeft) view.refuse();
    return isLeft;
  }

  private ifRefused(): number {
    const { view, packet } = this;
    if (view.sends !== REFUSED) return NONE;
    packet.reason = NackReason.NoRoute;
    packet.hint = view.hint;
    return view.entry;
  }

  private takeNotes(entry: number, { router, id }: Face, outRecords: OutRecords): void {
    if (outRecords.notes.has(entry)) return;
    const { name, chunk, sizeBytes, hint } = this.packet;
    const destination = router.isp.fib.destinationOf(this.packet);
    const asked = { name, object: name - chunk, chunk, sizeBytes, destination };
    const notes = new EntryNotes(entry, asked, hint, isDeflected(hint) ? id : NONE);
    outRecords.notes.set(entry, notes);
    if (router.strategy!.onExpiry) this.timers.set(router, this.lifetimeNs, undefined, notes);
  }

  /** The PIT forgets an Interest at the agent's next event, whenever that is. A hook needs a time of its own. */
  private checkExpiry(router: Router, notes: EntryNotes): void {
    const { pit } = this;
    const { isBound, state, sendings: outRecords } = notes;
    if (notes.hasExpired) router.strategy!.onExpiry!({ ...notes.packet, isBound, state, outRecords });
    if (notes.entry === NONE) return;
    const endNs = pit.records.arrivalNs(pit.lastRecord(notes.entry)) + this.lifetimeNs;
    this.timers.set(router, endNs - this.clock.nowNs, undefined, notes);
  }

  private showAnswer(router: Router, notes: EntryNotes, { hop, sentNs }: Sending, isLate: boolean): void {
    const { name, object, chunk, sizeBytes, destination } = notes.packet;
    const { isBound, state } = notes;
    const rttNs = this.clock.nowNs - sentNs;
    router.strategy!.onData?.({
      name,
      object,
      chunk,
      sizeBytes,
      destination,
      isBound,
      state,
      from: hop,
      rttNs,
      isLate,
    });
  }

  /** Two routers that each wait only for the other would do so until they expire. NFD ends that in the same way. */
  private breakDeadlock(entry: number, { hop, hint }: Sending): void {
    const { packet } = this;
    const face = this.faces[hop.link.id]!;
    if (!this.dismiss(entry, face, hint, packet)) return;
    packet.kind = Kind.Nack;
    this.links.send(face, packet);
  }

  /** Takes a neighbour's Interest from the entry, if others wait there too, and leaves it in `into`. */
  private dismiss(entry: number, face: Face, hint: number, into?: Packet): boolean {
    const { pit } = this;
    const record = pit.findRecord(entry, face.id, hint, NONE);
    if (record === NONE || pit.firstRecord(entry) === pit.lastRecord(entry)) return false;
    if (into) pit.records.restore(record, into);
    pit.detach(entry, record);
    pit.records.release(record);
    return true;
  }
}
