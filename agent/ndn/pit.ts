import type { Packet } from "../engine/packet.js";
import { hashName } from "../tables/name-table.js";
import { NONE, RecordPool } from "../tables/record-pool.js";
import { InRecords } from "./in-records.js";

// An entry's name is its first double. These are its words.
const ROUTER = 2;
const HINT = 3;
const HASH = 4;
const NEXT = 5;
const FIRST_RECORD = 6;
const LAST_RECORD = 7;
const FORWARDED_RECORD = 8;
const OUT_FACE = 9;
const ENTRY_WORDS = 10;

function hashOf(router: number, packet: Packet): number {
  return (hashName(packet.name) + Math.imul(router + (packet.hint << 12), 0x7feb352d)) | 0;
}

/**
 * The Pending Interest Tables of all of an agent's routers. They share one hash table, keyed by router, name and
 * forwarding hint, which stays small and warm where a table for each router would be neither.
 */
export class Pit {
  readonly records = new InRecords();
  private readonly pool = new RecordPool(ENTRY_WORDS);
  private buckets = new Int32Array(256).fill(NONE);
  private shift = 24;
  private size = 0;

  /** The router's entry for the packet's name and hint, or -1. */
  find(router: number, packet: Packet): number {
    const { words, doubles } = this.pool;
    let entry = this.buckets[hashOf(router, packet) >>> this.shift]!;
    while (entry !== NONE) {
      if (
        doubles[entry >> 1] === packet.name &&
        words[entry + ROUTER] === router &&
        words[entry + HINT] === packet.hint
      ) {
        break;
      }
      entry = words[entry + NEXT]!;
    }
    return entry;
  }

  /** A new entry, which must get an in-record before anything else happens. */
  create(router: number, interest: Packet): number {
    if (2 * ++this.size > this.buckets.length) this.grow();
    const entry = this.pool.allocate();
    const { words, doubles } = this.pool;
    doubles[entry >> 1] = interest.name;
    words[entry + ROUTER] = router;
    words[entry + HINT] = interest.hint;
    words[entry + HASH] = hashOf(router, interest);
    words[entry + FIRST_RECORD] = NONE;
    words[entry + FORWARDED_RECORD] = NONE;
    this.link(entry);
    return entry;
  }

  /** Deletes the entry. Its in-records live on, for the caller to answer and release. */
  delete(entry: number): void {
    const { words } = this.pool;
    const bucket = words[entry + HASH]! >>> this.shift;
    let before = this.buckets[bucket]!;
    if (before === entry) this.buckets[bucket] = words[entry + NEXT]!;
    else {
      while (words[before + NEXT] !== entry) before = words[before + NEXT]!;
      words[before + NEXT] = words[entry + NEXT]!;
    }
    this.size--;
    this.pool.release(entry);
  }

  /** Makes an in-record the entry's last. */
  attach(entry: number, record: number): void {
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
    if (words[entry + FORWARDED_RECORD] === record) words[entry + FORWARDED_RECORD] = NONE;
  }

  firstRecord(entry: number): number {
    return this.pool.words[entry + FIRST_RECORD]!;
  }

  /** The in-record whose Interest was last sent upstream, or -1 once that Interest's lifetime is over. */
  forwardedRecord(entry: number): number {
    return this.pool.words[entry + FORWARDED_RECORD]!;
  }

  outFace(entry: number): number {
    return this.pool.words[entry + OUT_FACE]!;
  }

  setForwarded(entry: number, record: number, outFace: number): void {
    const { words } = this.pool;
    words[entry + FORWARDED_RECORD] = record;
    words[entry + OUT_FACE] = outFace;
  }

  private link(entry: number): void {
    const { words } = this.pool;
    const bucket = words[entry + HASH]! >>> this.shift;
    words[entry + NEXT] = this.buckets[bucket]!;
    this.buckets[bucket] = entry;
  }

  private grow(): void {
    const old = this.buckets;
    this.buckets = new Int32Array(2 * old.length).fill(NONE);
    this.shift--;
    for (let entry of old) {
      while (entry !== NONE) {
        const next = this.pool.words[entry + NEXT]!;
        this.link(entry);
        entry = next;
      }
    }
  }
}
