import type { Clock } from "../../engine/clock.js";
import type { Packet } from "../../engine/packet.js";
import { grown, NO_DOUBLES, NO_WORDS } from "../../tables/columns.js";
import { NONE, type RecordPool } from "../../tables/record-pool.js";
import { InRecords } from "./in-records.js";

// An entry lies in the in-record that opened it, so that both take one cache line. It has a double, and three words.
const NAME = 0;
const HINT = 13;
/** 31 bits, which for one name and hint differ from router to router. The sign says that the entry has a history. */
const HASH = 14;
const NEXT = 15;
const HASH_BITS = 0x7fffffff;

// Most entries only ever hold one Interest, sent once on one face. The others have a history: a double, and words. It is
// all that the default strategy needs to know of what was sent. `OutRecords` says why it does not serve for that too.
const SENT = 0;
const FIRST_RECORD = 2;
const LAST_RECORD = 3;
const FETCHING_RECORD = 4;
/** Of the Interest last sent upstream: its nonce, and the faces on which it has not been refused. */
const OUT_NONCE = 5;
const OUT_FACES = 6;
const ATTEMPTS = 7;

/**
 * A bucket holds the first entry of its chain in the bits that handles use, all set if there is none. Of the other four,
 * each entry has set one, so most searches for an absent entry end without a look at the chain.
 */
const EMPTY = -16;

function firstOf(bucket: number): number {
  return (bucket & EMPTY) | (bucket >> 31);
}

function bitOf(hash: number): number {
  return 1 << ((hash >> 29) & 3);
}

export function pitHash(router: number, packet: Packet): number {
  return (packet.nameHash + Math.imul(router, 0x7feb352d) + packet.hint) & HASH_BITS;
}

/**
 * The Pending Interest Tables of all of an agent's routers. They share one hash table, keyed by router, name and
 * forwarding hint, which stays small and warm where a table for each router would be neither. Entries are in typed
 * arrays: plain objects take fewer instructions, but are slower once a network outgrows the processor's cache.
 */
export class Pit {
  readonly records: InRecords;
  private readonly pool: RecordPool;
  private buckets = new Int32Array(1024).fill(EMPTY);
  private mask = 1023;
  size = 0;
  /** An entry's history starts at half of its handle. */
  private histories = NO_WORDS;
  private historyDoubles = NO_DOUBLES;

  constructor(private readonly clock: Clock) {
    this.records = new InRecords(clock);
    this.pool = this.records.pool;
  }

  /** The router's entry for the packet's name and hint, or -1. */
  find(router: number, packet: Packet): number {
    const { words, doubles } = this.pool;
    const hash = pitHash(router, packet);
    const bucket = this.buckets[hash & this.mask]!;
    if ((bucket & bitOf(hash)) === 0) return NONE;
    let entry = bucket & EMPTY;
    while (entry !== NONE) {
      if (
        (words[entry + HASH]! & HASH_BITS) === hash &&
        doubles[(entry >> 1) + NAME] === packet.name &&
        words[entry + HINT] === packet.hint
      ) {
        break;
      }
      entry = words[entry + NEXT]!;
    }
    return entry;
  }

  // For `ReadAhead`. Each reads what the one before it leads to, has no branch, and gives 0 in place of no entry.

  touchBucket(hash: number): number {
    return this.buckets[hash & this.mask]!;
  }

  firstCandidate(hash: number): number {
    const bucket = this.buckets[hash & this.mask]!;
    return bucket & EMPTY & ((0 - (bucket & bitOf(hash))) >> 31);
  }

  /** The next entry of its chain, or itself if it is the last. Data is mostly for the oldest, which is last. */
  olderCandidate(entry: number): number {
    const next = this.pool.words[entry + NEXT]!;
    return next + ((entry + 1) & (next >> 31));
  }

  /** A new entry, for an Interest that is about to be sent upstream. See `InRecords` for `hint` and `token`. */
  open(router: number, interest: Packet, hint: number, token: number): number {
    if (2 * ++this.size > this.mask) this.grow();
    const entry = this.records.addAsEntry(interest, hint, token);
    const hash = pitHash(router, interest);
    const { words, doubles } = this.pool;
    doubles[(entry >> 1) + NAME] = interest.name;
    words[entry + HINT] = interest.hint;
    words[entry + HASH] = hash;
    this.link(entry, hash);
    return entry;
  }

  /** Deletes the entry. Its in-records live on, for the caller to answer and release. */
  delete(entry: number): void {
    const { words } = this.pool;
    const bucket = words[entry + HASH]! & this.mask;
    const head = this.buckets[bucket]!;
    let before = head & EMPTY;
    const next = words[entry + NEXT]!;
    if (before === entry) this.buckets[bucket] = next === NONE ? EMPTY : next | (head & ~EMPTY);
    else {
      while (words[before + NEXT] !== entry) before = words[before + NEXT]!;
      words[before + NEXT] = next;
    }
    this.size--;
    this.records.endEntry(entry);
  }

  /** Lets the Interest wait in the entry, as its last in-record. */
  join(entry: number, interest: Packet, hint: number, token: number): void {
    const at = this.historyOf(entry);
    const record = this.records.add(entry, interest, hint, token);
    const { histories } = this;
    if (histories[at + FIRST_RECORD] === NONE) histories[at + FIRST_RECORD] = record;
    else this.records.setNext(histories[at + LAST_RECORD]!, record);
    histories[at + LAST_RECORD] = record;
  }

  /** Takes an in-record from its entry, which may be left with none. */
  detach(entry: number, record: number): void {
    const at = this.historyOf(entry);
    const { records, histories } = this;
    let before = NONE;
    for (let r = histories[at + FIRST_RECORD]!; r !== record; r = records.next(r)) before = r;
    if (before === NONE) histories[at + FIRST_RECORD] = records.next(record);
    else records.setNext(before, records.next(record));
    if (histories[at + LAST_RECORD] === record) histories[at + LAST_RECORD] = before;
    if (histories[at + FETCHING_RECORD] === record) histories[at + FETCHING_RECORD] = NONE;
  }

  firstRecord(entry: number): number {
    return this.hasHistory(entry) ? this.histories[(entry >> 1) + FIRST_RECORD]! : entry;
  }

  lastRecord(entry: number): number {
    return this.hasHistory(entry) ? this.histories[(entry >> 1) + LAST_RECORD]! : entry;
  }

  /** The in-record for whose sake the Data is being fetched. If that one has gone, the first takes its place. */
  fetchingRecord(entry: number): number {
    const record = this.hasHistory(entry) ? this.histories[(entry >> 1) + FETCHING_RECORD]! : entry;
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
    const at = this.historyOf(entry);
    const { histories } = this;
    if (histories[at + FETCHING_RECORD] === NONE) histories[at + FETCHING_RECORD] = this.lastRecord(entry);
    histories[at + OUT_NONCE] = nonce;
    histories[at + OUT_FACES] = 1;
    histories[at + ATTEMPTS]!++;
    this.historyDoubles[(at >> 1) + SENT] = this.clock.nowNs;
  }

  /** The Interest that opened the entry stays here, so the next one must not wait for it. */
  markUnsent(entry: number): void {
    const at = this.historyOf(entry);
    this.histories[at + FETCHING_RECORD] = NONE;
    this.histories[at + OUT_FACES] = 0;
    this.histories[at + ATTEMPTS] = 0;
    this.historyDoubles[(at >> 1) + SENT] = Number.NEGATIVE_INFINITY;
  }

  /** For an Interest that is sent on more than one. */
  setOutFaces(entry: number, faces: number): void {
    const at = this.historyOf(entry);
    this.histories[at + OUT_FACES] = faces;
  }

  /** For an Interest that is sent with another nonce than it came with. */
  setOutNonce(entry: number, nonce: number): void {
    const at = this.historyOf(entry);
    this.histories[at + OUT_NONCE] = nonce;
  }

  sentNs(entry: number): number {
    return this.hasHistory(entry) ? this.historyDoubles[(entry >> 2) + SENT]! : this.records.arrivalNs(entry);
  }

  /** How often an Interest was sent for the entry. */
  attempts(entry: number): number {
    return this.hasHistory(entry) ? this.histories[(entry >> 1) + ATTEMPTS]! : 1;
  }

  forgetAttempts(entry: number): void {
    const at = this.historyOf(entry);
    this.histories[at + ATTEMPTS] = 0;
  }

  /** Whether, with this Nack, the Interest that was last sent has been refused on all its faces. The entry must then go. */
  countNack(entry: number, nonce: number): boolean {
    if (!this.hasHistory(entry)) return this.records.nonce(entry) === nonce;
    const { histories } = this;
    return histories[(entry >> 1) + OUT_NONCE] === nonce && --histories[(entry >> 1) + OUT_FACES]! === 0;
  }

  nameOf(entry: number): number {
    return this.pool.doubles[(entry >> 1) + NAME]!;
  }

  private hasHistory(entry: number): boolean {
    return this.pool.words[entry + HASH]! < 0;
  }

  /** Starts the history, if there is none yet. That may replace its arrays. */
  private historyOf(entry: number): number {
    const at = entry >> 1;
    if (this.hasHistory(entry)) return at;
    if (at + ATTEMPTS >= this.histories.length) {
      this.histories = grown(this.histories, at + ATTEMPTS);
      this.historyDoubles = new Float64Array(this.histories.buffer);
    }
    const { histories, records } = this;
    this.pool.words[entry + HASH]! |= ~HASH_BITS;
    this.historyDoubles[(at >> 1) + SENT] = records.arrivalNs(entry);
    histories[at + FIRST_RECORD] = entry;
    histories[at + LAST_RECORD] = entry;
    histories[at + FETCHING_RECORD] = entry;
    histories[at + OUT_NONCE] = records.nonce(entry);
    histories[at + OUT_FACES] = 1;
    histories[at + ATTEMPTS] = 1;
    return at;
  }

  private link(entry: number, hash: number): void {
    const bucket = hash & this.mask;
    const head = this.buckets[bucket]!;
    this.pool.words[entry + NEXT] = firstOf(head);
    this.buckets[bucket] = entry | (head & ~EMPTY) | bitOf(hash);
  }

  private grow(): void {
    const old = this.buckets;
    this.buckets = new Int32Array(2 * old.length).fill(EMPTY);
    this.mask = this.buckets.length - 1;
    for (let bucket = 0; bucket < old.length; bucket++) {
      let entry = firstOf(old[bucket]!);
      while (entry !== NONE) {
        const next = this.pool.words[entry + NEXT]!;
        this.link(entry, this.pool.words[entry + HASH]!);
        entry = next;
      }
    }
  }
}
