import { FIRST_TRACE_OBJECT } from "../../../shared/plan/trace-block.js";
import type { Clock } from "../../engine/clock.js";
import type { Extras } from "../../engine/extras.js";
import { HAS_EXTRAS, INTEREST_FLAG_BITS } from "../../engine/flags.js";
import { Kind, type Packet } from "../../engine/packet.js";
import { grown, NO_DOUBLES } from "../../tables/columns.js";
import { NONE, RecordPool } from "../../tables/record-pool.js";

// Doubles. The first record of an entry is also the entry, which has the first double and the last three words.
const ARRIVAL = 1;
const MARK = 2;
// Words.
const NEXT = 6;
const FACE = 7;
const NONCE = 8;
const HOPS_AND_FLAGS = 9;
const HINT = 10;
const TOKEN = 11;
/** What it is in use as. It is free when it is neither. */
const STATE = 12;
/** In a record that is not its own entry. */
const ENTRY = 0;
const RECORD_WORDS = 16;

const IS_ENTRY = 1;
const IS_WAITING = 2;
const HAS_SIZE = 4;

/**
 * The Interests that wait in PIT entries: one record for each downstream face, and for each request of a consumer.
 *
 * Few of them ever expire, so none has a timer. All have one lifetime, and twice in that time all records are looked
 * through for those that may expire before the next look.
 */
export class InRecords {
  readonly pool = new RecordPool(RECORD_WORDS);
  /** By record: what few runs need. Only a trace's requests for one name differ in size. Both may be left from an earlier use. */
  private sizes = NO_DOUBLES;
  private readonly extrasByRecord = new Map<number, Extras>();
  /** Those that were found, from the last to arrive to the first. Some may have been released since. */
  private aged: number[] = [];
  /** No record that came later is among them. */
  private agedUntilNs = Number.NEGATIVE_INFINITY;

  constructor(private readonly clock: Clock) {}

  /**
   * A record that is to be a new entry. `hint` is the one that the Interest came with, and `token` a consumer's own
   * number for the request.
   */
  addAsEntry(interest: Packet, hint: number, token: number): number {
    const record = this.pool.allocate();
    const { words, doubles } = this.pool;
    doubles[(record >> 1) + ARRIVAL] = this.clock.nowNs;
    doubles[(record >> 1) + MARK] = interest.mark;
    words[record + NEXT] = NONE;
    words[record + FACE] = interest.face;
    words[record + NONCE] = interest.nonce;
    words[record + HOPS_AND_FLAGS] = (interest.hops << INTEREST_FLAG_BITS) | interest.flags;
    words[record + HINT] = hint;
    words[record + TOKEN] = token;
    words[record + STATE] = IS_WAITING | IS_ENTRY;
    if (interest.name >= FIRST_TRACE_OBJECT || interest.flags & HAS_EXTRAS) this.keepRest(record, interest);
    return record;
  }

  /** A further record of an entry. */
  add(entry: number, interest: Packet, hint: number, token: number): number {
    const record = this.addAsEntry(interest, hint, token);
    this.pool.words[record + STATE]! &= ~IS_ENTRY;
    this.pool.words[record + ENTRY] = entry;
    return record;
  }

  /** Makes a packet of the entry's name into the Interest that the record was made from. */
  restore(record: number, packet: Packet): void {
    packet.kind = Kind.Interest;
    packet.face = this.face(record);
    packet.nonce = this.nonce(record);
    packet.hops = this.hops(record);
    packet.flags = this.flags(record);
    packet.hint = this.hint(record);
    packet.mark = this.mark(record);
    if (packet.flags & HAS_EXTRAS) packet.extras = this.extras(record);
    packet.sizeBytes = this.sizeBytes(record, packet.sizeBytes);
  }

  release(record: number): void {
    this.endUse(record, IS_WAITING | HAS_SIZE);
  }

  /** The record is no longer an entry. */
  endEntry(record: number): void {
    this.endUse(record, IS_ENTRY);
  }

  /** A record whose lifetime is over by `nowNs`, or -1. */
  expired(nowNs: number, lifetimeNs: number): number {
    for (;;) {
      const record = this.oldestAged();
      if (record !== NONE) return this.arrivalNs(record) + lifetimeNs <= nowNs ? record : NONE;
      if (this.agedUntilNs + lifetimeNs > nowNs || this.agedUntilNs === nowNs - lifetimeNs / 2) return NONE;
      this.findAged(nowNs - lifetimeNs / 2);
    }
  }

  /** No record that waits now, or comes later, has arrived before this. */
  earliestArrivalNs(): number {
    const record = this.oldestAged();
    return record === NONE ? this.agedUntilNs : this.arrivalNs(record);
  }

  /** Every record, from the oldest. */
  all(): number[] {
    return this.waitingSince(Number.POSITIVE_INFINITY).reverse();
  }

  /** The next record of the same entry, or -1. */
  next(record: number): number {
    return this.pool.words[record + NEXT]!;
  }

  setNext(record: number, next: number): void {
    this.pool.words[record + NEXT] = next;
  }

  arrivalNs(record: number): number {
    return this.pool.doubles[(record >> 1) + ARRIVAL]!;
  }

  mark(record: number): number {
    return this.pool.doubles[(record >> 1) + MARK]!;
  }

  /** The entry must not have been deleted. */
  entry(record: number): number {
    return this.pool.words[record + STATE]! & IS_ENTRY ? record : this.pool.words[record + ENTRY]!;
  }

  face(record: number): number {
    return this.pool.words[record + FACE]!;
  }

  nonce(record: number): number {
    return this.pool.words[record + NONCE]!;
  }

  extras(record: number): Extras | undefined {
    return this.flags(record) & HAS_EXTRAS ? this.extrasByRecord.get(record) : undefined;
  }

  firstNonce(record: number): number {
    return this.extras(record)?.firstNonce ?? this.nonce(record);
  }

  /** What its Interest asked for. `usualBytes` is the size that any other packet of the name has. */
  sizeBytes(record: number, usualBytes: number): number {
    return this.hasOwnSize(record) ? this.sizes[record / RECORD_WORDS]! : usualBytes;
  }

  hops(record: number): number {
    return this.pool.words[record + HOPS_AND_FLAGS]! >>> INTEREST_FLAG_BITS;
  }

  flags(record: number): number {
    return this.pool.words[record + HOPS_AND_FLAGS]! & ((1 << INTEREST_FLAG_BITS) - 1);
  }

  hint(record: number): number {
    return this.pool.words[record + HINT]!;
  }

  token(record: number): number {
    return this.pool.words[record + TOKEN]!;
  }

  hasOwnSize(record: number): boolean {
    return (this.pool.words[record + STATE]! & HAS_SIZE) !== 0;
  }

  private keepRest(record: number, { name, sizeBytes, extras }: Packet): void {
    if (extras !== undefined) this.extrasByRecord.set(record, extras);
    if (name < FIRST_TRACE_OBJECT) return;
    const at = record / RECORD_WORDS;
    if (at >= this.sizes.length) this.sizes = grown(this.sizes, at);
    this.sizes[at] = sizeBytes;
    this.pool.words[record + STATE]! |= HAS_SIZE;
  }

  private endUse(record: number, use: number): void {
    const { words } = this.pool;
    const state = words[record + STATE]! & ~use;
    words[record + STATE] = state;
    if (state === 0) this.pool.release(record);
  }

  private isWaitingSince(record: number, timeNs: number): boolean {
    return (this.pool.words[record + STATE]! & IS_WAITING) !== 0 && this.arrivalNs(record) <= timeNs;
  }

  private oldestAged(): number {
    const { aged } = this;
    while (aged.length > 0 && !this.isWaitingSince(aged[aged.length - 1]!, this.agedUntilNs)) aged.pop();
    return aged.length > 0 ? aged[aged.length - 1]! : NONE;
  }

  private findAged(untilNs: number): void {
    this.agedUntilNs = untilNs;
    // Or every later look would take as long as one at the height of a burst.
    this.pool.tidy(STATE);
    this.aged = this.waitingSince(untilNs);
  }

  /** From the last to arrive to the first. */
  private waitingSince(timeNs: number): number[] {
    const records: number[] = [];
    for (let record = 0; record < this.pool.end; record += RECORD_WORDS)
      if (this.isWaitingSince(record, timeNs)) records.push(record);
    return records.length < 2 ? records : records.sort((a, b) => this.arrivalNs(b) - this.arrivalNs(a));
  }
}
