import { NS_PER_SECOND } from "../../../shared/base/units.js";
import type { Named } from "../../contracts/placement.js";
import type { OutRecord } from "../../contracts/strategy.js";
import type { NackReason, Packet } from "../../engine/packet.js";
import { RecentMap } from "../../tables/recent-map.js";
import { NONE } from "../../tables/record-pool.js";
import type { Hop } from "./next-hops.js";

/** As in NFD. An Interest whose loop takes longer goes round and round, however short its lifetime. */
const LEAST_NONCE_MEMORY_NS = 6 * NS_PER_SECOND;

export class Sending implements OutRecord {
  attempts = 0;
  sentNs = 0;
  nonce = 0;
  refusal: NackReason | undefined = undefined;

  constructor(
    public hop: Hop,
    readonly hint: number,
  ) {}

  get isRefused(): boolean {
    return this.refusal !== undefined;
  }
}

/** What a router keeps for its strategy about one PIT entry. Timers and late Data can hold it beyond the entry's end. */
export class EntryNotes {
  state: unknown = undefined;
  /** One for each face and hint: a scout's hint is not the entry's. */
  readonly sendings: Sending[] = [];
  hasExpired = false;

  /** `entry` becomes -1 when it ends. `boundTo` is the face to which a scheme's route holds it, or -1. */
  constructor(
    public entry: number,
    readonly packet: Named & { destination: number },
    readonly hint: number,
    readonly boundTo: number,
  ) {}

  sendingOn(face: number, hint: number): Sending | undefined {
    return this.sendings.find((sending) => sending.hop.link.id === face && sending.hint === hint);
  }

  get isBound(): boolean {
    return this.boundTo !== NONE;
  }
}

/**
 * What one router has sent upstream, hop by hop, for a strategy that needs to know. The PIT's own history has the least
 * of that in typed arrays, and is all that a router has otherwise. The two stay apart because objects for every entry
 * cost much: with them the default strategy takes twice as long (`npm run bench -- upstream`).
 */
export class OutRecords {
  readonly notes = new Map<number, EntryNotes>();
  /** The Dead Nonce List: for each Interest that was sent, the only face on which it may come again. */
  private readonly nonces: RecentMap<number, number> | undefined;
  /** The ended entries for which Data may still come. */
  private readonly satisfied: RecentMap<string, EntryNotes>;

  constructor(
    private readonly lifetimeNs: number,
    mayLoop: boolean,
  ) {
    this.nonces = mayLoop ? new RecentMap(Math.max(LEAST_NONCE_MEMORY_NS, lifetimeNs)) : undefined;
    this.satisfied = new RecentMap(lifetimeNs);
  }

  /** `cameBy` is the face on which the Interest came with the nonce and hint that it has now, or -1. */
  add(notes: EntryNotes, hop: Hop, interest: Packet, cameBy: number, nowNs: number): void {
    let sending = notes.sendingOn(hop.link.id, interest.hint);
    if (sending === undefined) {
      sending = new Sending(hop, interest.hint);
      notes.sendings.push(sending);
    }
    sending.hop = hop;
    sending.attempts = nowNs - sending.sentNs < this.lifetimeNs ? sending.attempts + 1 : 1;
    sending.sentNs = nowNs;
    sending.nonce = interest.nonce;
    sending.refusal = undefined;
    this.nonces?.set(nonceKey(interest), cameBy, nowNs);
  }

  /** Whether the router has already sent this Interest, which then came by another way. */
  hasLooped(interest: Packet, nowNs: number): boolean {
    return (this.nonces?.get(nonceKey(interest), nowNs) ?? interest.face) !== interest.face;
  }

  /** Those that have neither been Nacked nor expired. */
  awaited({ sendings }: EntryNotes, nowNs: number): Sending[] {
    return sendings.filter(({ isRefused, sentNs }) => !isRefused && nowNs - sentNs < this.lifetimeNs);
  }

  expectLateData(notes: EntryNotes, { hop, hint }: Sending, nowNs: number): void {
    this.satisfied.set(`${hop.link.id} ${hint} ${notes.packet.name}`, notes, nowNs);
  }

  takeLateData({ face, hint, name }: Packet, nowNs: number): EntryNotes | undefined {
    if (this.satisfied.isEmpty(nowNs)) return undefined;
    const key = `${face} ${hint} ${name}`;
    const notes = this.satisfied.get(key, nowNs);
    this.satisfied.delete(key);
    return notes;
  }

  close(entry: number, hasExpired: boolean): void {
    const notes = this.notes.get(entry);
    if (notes === undefined) return;
    notes.entry = NONE;
    notes.hasExpired = hasExpired;
    this.notes.delete(entry);
  }
}

/** An Interest that a scheme sends back the way it came has another hint, and has not looped. */
function nonceKey({ nonce, nameHash, hint }: Packet): number {
  return (nonce >>> 0) * 2 ** 21 + ((nameHash + hint + (hint >> 21)) & (2 ** 21 - 1));
}
