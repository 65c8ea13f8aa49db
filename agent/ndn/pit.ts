import type { Clock } from "../engine/clock.js";
import type { Packet } from "../engine/packet.js";
import { NONE, RecordPool } from "../tables/record-pool.js";
import { InRecords } from "./in-records.js";

// An entry's doubles.
const NAME = 0;
const SENT = 1;
// Its words.
const ROUTER = 4;
const HINT = 5;
const HASH = 6;
const NEXT = 7;
const FIRST_RECORD = 8;
const LAST_RECORD = 9;
const FETCHING_RECORD = 10;
/** Of the Interest last sent upstream: its nonce, and the faces on which it has not been refused. */
const OUT_NONCE = 11;
const OUT_FACES = 12;
const ATTEMPTS = 13;
const ENTRY_WORDS = 14;

function hashOf(router: number, packet: Packet): number {
  return (packet.nameHash + Math.imul(router, 0x7feb352d) + packet.hint) | 0;
}

/**
 * The Pending Interest Tables of all of an agent's routers. They share one hash table, keyed by router, name and
 * forwarding hint, which stays small and warm where a table for each router would be neither.
 */
export class Pit {
  readonly records: InRecords;
  private readonly pool = new RecordPool(ENTRY_WORDS);
  private buckets = new Int32Array(1024).fill(NONE);
  private mask = 1023;
  private size = 0;

  constructor(private readonly clock: Clock) {
    this.records = new InRecords(clock);
  }

  /** The router's entry for the packet's name and hint, or -1. */
  find(router: number, packet: Packet): number {
    const { words, doubles } = this.pool;
    let entry = this.buckets[hashOf(router, packet) & this.mask]!;
    while (entry !== NONE) {
      if (
        doubles[(entry >> 1) + NAME] === packet.name &&
        words[entry + ROUTER] === router &&
        words[entry + HINT] === packet.hint
      ) {
        break;
      }
      entry = words[entry + NEXT]!;
    }
    return entry;
  }

  /** A new entry, for an Interest that is about to be sent upstream. See `InRecords.add` for `hint` and `token`. */
  open(router: number, interest: Packet, hint: number, token: number): number {
    if (2 * ++this.size > this.mask) this.grow();
    const entry = this.pool.allocate();
    const record = this.records.add(entry, interest, hint, token);
    const hash = hashOf(router, interest);
    const { words, doubles } = this.pool;
    doubles[(entry >> 1) + NAME] = interest.name;
    doubles[(entry >> 1) + SENT] = this.clock.nowNs;
    words[entry + ROUTER] = router;
    words[entry + HINT] = interest.hint;
    words[entry + HASH] = hash;
    words[entry + FIRST_RECORD] = record;
    words[entry + LAST_RECORD] = record;
    words[entry + FETCHING_RECORD] = record;
    words[entry + OUT_NONCE] = interest.nonce;
    words[entry + OUT_FACES] = 1;
    words[entry + ATTEMPTS] = 1;
    this.link(entry, hash);
    return entry;
  }

  /** Deletes the entry. Its in-records live on, for the caller to answer and release. */
  delete(entry: number): void {
    const { words } = this.pool;
    const bucket = words[entry + HASH]! & this.mask;
    let before = this.buckets[bucket]!;
    if (before === entry) this.buckets[bucket] = words[entry + NEXT]!;
    else {
      while (words[before + NEXT] !== entry) before = words[before + NEXT]!;
      words[before + NEXT] = words[entry + NEXT]!;
    }
    this.size--;
    this.pool.release(entry);
  }

  /** Lets the Interest wait in the entry, as its last in-record. */
  join(entry: number, interest: Packet, hint: number, token: number): void {
    const record = this.records.add(entry, interest, hint, token);
    const { words } = this.pool;
    if (words[entry + FIRST_RECORD] === NONE) words[entry + FIRST_RECORD] = record;
    else this.records.setNext(words[entry + LAST_RECORD]!, record);
    words[entry + LAST_RECORD] = record;
  }

  /** Takes an in-record from its entry, which may be left with none. */
  detach(entry: number, record: number): void {
    const { words } = this.pool;
    const { records } = this;
    let before = NONE;
    for (let r = words[entry + FIRST_RECORD]!; r !== record; r = records.next(r)) before = r;
    if (before === NONE) words[entry + FIRST_RECORD] = records.next(record);
    else records.setNext(before, records.next(record));
    if (words[entry + LAST_RECORD] === record) words[entry + LAST_RECORD] = before;
    if (words[entry + FETCHING_RECORD] === record) words[entry + FETCHING_RECORD] = NONE;
  }

  firstRecord(entry: number): number {
    return this.pool.words[entry + FIRST_RECORD]!;
  }

  lastRecord(entry: number): number {
    return this.pool.words[entry + LAST_RECORD]!;
  }

  /** The in-record for whose sake the Data is being fetched. If that one has gone, the first takes its place. */
  fetchingRecord(entry: number): number {
    const record = this.pool.words[entry + FETCHING_RECORD]!;
    return record === NONE ? this.firstRecord(entry) : record;
  }

  /** The in-record of the same downstream router, or of the same request of a consumer; or -1. */
  findRecord(entry: number, face: number, hint: number, token: number): number {
    const { records } = this;
    let record = this.firstRecord(entry);
    while (
      record !== NONE &&
      (records.face(record) !== face || records.hint(record) !== hint || records.token(record) !== token)
    ) {
      record = records.next(record);
    }
    return record;
  }

  /** Whether the Interest has been here before by another way. */
  hasNonceFromElsewhere(entry: number, interest: Packet): boolean {
    const { records } = this;
    for (let record = this.firstRecord(entry); record !== NONE; record = records.next(record)) {
      if (records.nonce(record) === interest.nonce && records.face(record) !== interest.face) return true;
    }
    return false;
  }

  /** Notes that the Interest that has just joined the entry is about to be sent upstream. */
  sendAgain(entry: number, nonce: number): void {
    const { words, doubles } = this.pool;
    if (words[entry + FETCHING_RECORD] === NONE) words[entry + FETCHING_RECORD] = this.lastRecord(entry);
    words[entry + OUT_NONCE] = nonce;
    words[entry + OUT_FACES] = 1;
    words[entry + ATTEMPTS]!++;
    doubles[(entry >> 1) + SENT] = this.clock.nowNs;
  }

  /** The Interest that opened the entry stays here, so the next one must not wait for it. */
  markUnsent(entry: number): void {
    const { words, doubles } = this.pool;
    words[entry + FETCHING_RECORD] = NONE;
    words[entry + OUT_FACES] = 0;
    doubles[(entry >> 1) + SENT] = Number.NEGATIVE_INFINITY;
  }

  /** For an Interest that is sent on more than one. */
  setOutFaces(entry: number, faces: number): void {
    this.pool.words[entry + OUT_FACES] = faces;
  }

  sentNs(entry: number): number {
    return this.pool.doubles[(entry >> 1) + SENT]!;
  }

  /** How often an Interest was sent for the entry. */
  attempts(entry: number): number {
    return this.pool.words[entry + ATTEMPTS]!;
  }

  forgetAttempts(entry: number): void {
    this.pool.words[entry + ATTEMPTS] = 0;
  }

  /** Whether, with this Nack, the Interest that was last sent has been refused on all its faces. */
  countNack(entry: number, nonce: number): boolean {
    const { words } = this.pool;
    return words[entry + OUT_NONCE] === nonce && --words[entry + OUT_FACES]! === 0;
  }

  nameOf(entry: number): number {
    return this.pool.doubles[(entry >> 1) + NAME]!;
  }

  private link(entry: number, hash: number): void {
    const bucket = hash & this.mask;
    this.pool.words[entry + NEXT] = this.buckets[bucket]!;
    this.buckets[bucket] = entry;
  }

  private grow(): void {
    const old = this.buckets;
    this.buckets = new Int32Array(2 * old.length).fill(NONE);
    this.mask = this.buckets.length - 1;
    for (let entry of old) {
      while (entry !== NONE) {
        const next = this.pool.words[entry + NEXT]!;
        this.link(entry, this.pool.words[entry + HASH]!);
        entry = next;
      }
    }
  }
}
