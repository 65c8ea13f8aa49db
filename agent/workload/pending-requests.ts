import { TOKEN_STEP } from "../ndn/application-face.js";
import { NONE, RecordPool } from "../tables/record-pool.js";
import { SlotList } from "../tables/slot-list.js";

// Doubles.
const ISSUED = 0;
const RANK = 1;
const NAME = 2;
const SIZE = 3;
const SENT = 4;
// Words.
const ROUTER = 10;
/** Its download's place where objects have chunks, and else its demand's id. */
const OWNER = 11;
const CHUNK = 12;
/** 0 once the request has ended. */
const TRIES = 13;
/** How many of its Interests the forwarder has yet to answer for. */
const INTERESTS = 14;
const FIRST_NONCE = 15;
/** A token is its record's first word. */
const REQUEST_WORDS = TOKEN_STEP;

/** What a request asks for. */
export interface Asked {
  name: number;
  chunk: number;
  sizeBytes: number;
}

/**
 * The requests that consumers wait for, known by tokens. A token is used again only when its request has ended and
 * none of its Interests is left in a PIT. All have one timeout, so the order of sending is that of timing out.
 */
export class PendingRequests {
  /** How many have not ended. */
  size = 0;
  private readonly pool = new RecordPool(REQUEST_WORDS);
  private readonly timers = new SlotList();

  /** Without timers, it is the end of an Interest's lifetime that ends its request. */
  constructor(private readonly hasTimers: boolean) {}

  open(asked: Asked & { nonce: number }, router: number, owner: number, rank: number, nowNs: number): number {
    const token = this.pool.allocate();
    const { doubles, words } = this.pool;
    const d = token >> 1;
    this.size++;
    doubles[d + ISSUED] = nowNs;
    doubles[d + RANK] = rank;
    words[token + OWNER] = owner;
    words[token + TRIES] = 1;
    words[token + INTERESTS] = 1;
    words[token + FIRST_NONCE] = asked.nonce;
    if (!this.hasTimers) return token;
    doubles[d + NAME] = asked.name;
    doubles[d + SIZE] = asked.sizeBytes;
    doubles[d + SENT] = nowNs;
    words[token + ROUTER] = router;
    words[token + CHUNK] = asked.chunk;

    this.timers.push(token / REQUEST_WORDS);
    return token;
  }

  /** Writes what the request asks for into `asked`, and starts its timer again. */
  resend(token: number, asked: Asked, nowNs: number): void {
    const { doubles, words } = this.pool;
    asked.name = doubles[(token >> 1) + NAME]!;
    asked.sizeBytes = doubles[(token >> 1) + SIZE]!;
    asked.chunk = words[token + CHUNK]!;

    doubles[(token >> 1) + SENT] = nowNs;
    words[token + INTERESTS]!++;
    this.timers.renew(token / REQUEST_WORDS);
  }

  /** Keeps the token from being used again, until `letGo`. */
  hold(token: number): void {
    this.pool.words[token + INTERESTS]!++;
  }

  /** One of its Interests has left the PIT. */
  letGo(token: number): void {
    const { words } = this.pool;
    if (--words[token + INTERESTS]! === 0 && words[token + TRIES] === 0) this.pool.release(token);
  }

  /** The token must be held. */
  close(token: number): void {
    this.size--;
    this.pool.words[token + TRIES] = 0;
    if (this.hasTimers) this.timers.remove(token / REQUEST_WORDS);
  }

  countTry(token: number): void {
    this.pool.words[token + TRIES]!++;
  }

  /** The request whose timer is the first to run out, or -1. */
  get oldest(): number {
    return this.timers.oldest === NONE ? NONE : this.timers.oldest * REQUEST_WORDS;
  }

  /** 0 once it has ended. */
  tries(token: number): number {
    return this.pool.words[token + TRIES]!;
  }

  firstNonce(token: number): number {
    return this.pool.words[token + FIRST_NONCE]!;
  }

  issuedNs(token: number): number {
    return this.pool.doubles[(token >> 1) + ISSUED]!;
  }

  sentNs(token: number): number {
    return this.pool.doubles[(token >> 1) + SENT]!;
  }

  rank(token: number): number {
    return this.pool.doubles[(token >> 1) + RANK]!;
  }

  router(token: number): number {
    return this.pool.words[token + ROUTER]!;
  }

  /** Its download's place where objects have chunks, and else its demand's id. */
  owner(token: number): number {
    return this.pool.words[token + OWNER]!;
  }

  chunk(token: number): number {
    return this.pool.words[token + CHUNK]!;
  }
}
