import type { Clock } from "../engine/clock.js";
import { Kind, type Packet } from "../engine/packet.js";
import { NONE, RecordPool } from "../tables/record-pool.js";

// Doubles.
const ARRIVAL = 0;
const MARK = 1;
// Words.
const ENTRY = 4;
const NEXT = 5;
const OLDER = 6;
const NEWER = 7;
const FACE = 8;
const NONCE = 9;
const HOPS = 10;
const FLAGS = 11;
const HINT = 12;
const TOKEN = 13;
const RECORD_WORDS = 14;

/**
 * The Interests that wait in PIT entries: one record for each downstream face, and for each request of a consumer.
 * All Interests have one lifetime, so the order of their arrival is that of their expiry, and needs no timers.
 */
export class InRecords {
  /** The record that will expire first, or -1. */
  oldest = NONE;
  private newest = NONE;
  private readonly pool = new RecordPool(RECORD_WORDS);

  constructor(private readonly clock: Clock) {}

  /** `hint` is the one that the Interest came with, and `token` a consumer's own number for the request. */
  add(entry: number, interest: Packet, hint: number, token: number): number {
    const record = this.pool.allocate();
    const { words, doubles } = this.pool;
    doubles[(record >> 1) + ARRIVAL] = this.clock.nowNs;
    doubles[(record >> 1) + MARK] = interest.mark;
    words[record + ENTRY] = entry;
    words[record + NEXT] = NONE;
    words[record + OLDER] = this.newest;
    words[record + NEWER] = NONE;
    words[record + FACE] = interest.face;
    words[record + NONCE] = interest.nonce;
    words[record + HOPS] = interest.hops;
    words[record + FLAGS] = interest.flags;
    words[record + HINT] = hint;
    words[record + TOKEN] = token;
    if (this.newest === NONE) this.oldest = record;
    else words[this.newest + NEWER] = record;
    this.newest = record;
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
  }

  release(record: number): void {
    const { words } = this.pool;
    const older = words[record + OLDER]!;
    const newer = words[record + NEWER]!;
    if (older === NONE) this.oldest = newer;
    else words[older + NEWER] = newer;
    if (newer === NONE) this.newest = older;
    else words[newer + OLDER] = older;
    this.pool.release(record);
  }

  /** Every record, from the oldest. */
  all(): number[] {
    const records: number[] = [];
    for (let record = this.oldest; record !== NONE; record = this.pool.words[record + NEWER]!) records.push(record);
    return records;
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

  entry(record: number): number {
    return this.pool.words[record + ENTRY]!;
  }

  face(record: number): number {
    return this.pool.words[record + FACE]!;
  }

  nonce(record: number): number {
    return this.pool.words[record + NONCE]!;
  }

  hops(record: number): number {
    return this.pool.words[record + HOPS]!;
  }

  flags(record: number): number {
    return this.pool.words[record + FLAGS]!;
  }

  hint(record: number): number {
    return this.pool.words[record + HINT]!;
  }

  token(record: number): number {
    return this.pool.words[record + TOKEN]!;
  }
}
