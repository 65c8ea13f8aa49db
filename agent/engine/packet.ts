import { hashName } from "../tables/name-hash.js";

/** What an event is. Those before `Timer` arrive over a link, and can cross to another agent. */
export enum Kind {
  Interest,
  Data,
  Nack,
  /** A scheme's message. Its `nonce` is the handle of the message itself. */
  Control,
  /** Data that a neighbour's placement policy offers unasked. */
  Suggestion,
  Timer,
  /** A scheme refuses those who wait for a name at its router. */
  Refusal,
  StrategyTimer,
  /** A change is due. */
  Change,
  /** An ISP's next request is due. */
  Request,
}

/** How a request was answered, which Data carries back to the consumer. */
export enum Outcome {
  CacheHit,
  Aggregated,
  ReplicaHit,
  OriginFetch,
  Failed,
}

/** Why an Interest was refused. */
export enum NackReason {
  Congestion,
  Duplicate,
  NoRoute,
  /** CS-ERA's: another consumer is further ahead in the object. */
  Subordinate,
  /** A peer will not answer from its caches just now. */
  Declined,
}

/** Set on the packets of a request that was issued after the warm-up. */
export const MEASURED = 1;
/** Set on an Interest until it leaves its consumer's ISP. */
export const AT_HOME = 2;
/** Set on an Interest that entered this ISP from a peer or a provider. */
export const FOREIGN = 4;
/** Set on an Interest that its consumer has sent before. */
export const RETRY = 8;
/** Set on the Interests of a consumer that was told to look for a replica first. */
export const LOCAL_FIRST = 16;
/** Set on the packets of a request from an HTTP log, which a copy with fewer bytes cannot answer. */
export const NEEDS_ALL_BYTES = 32;
/** Set with that where the log's sizes include the response's headers. */
export const SIZE_HAS_HEADERS = 64;
/** What an Interest's flags take. A PIT keeps them in one word with the hops. */
export const INTEREST_FLAG_BITS = 7;
/** Set on Data that entered this ISP over a link that the ISP pays for. */
export const BOUGHT = 128;
/** Set on Data whose consumers are to advertise their replicas. */
export const ADVERTISE = 256;
/** Set on Data that a router has chosen to store since it left its source. */
export const COPIED = 512;
/** Set on Data that entered this ISP from a peer's cache. */
export const BORROWED = 1024;
/** Set on Data from a cache that an earlier Interest of the same request had filled from the origin. */
export const RETRY_HIT = 2048;
export const FLAG_BITS = 12;
/** The flags that all of a request's Interests and Data have, in every ISP. */
export const OF_REQUEST = MEASURED | NEEDS_ALL_BYTES | SIZE_HAS_HEADERS;

/**
 * Added to the hint of a partner's Interest. It so has PIT entries of its own, and can neither be sent towards the
 * origin nor wait for Data that was: no scheme can give a free ride.
 */
export const FOR_PARTNER = 2 ** 30;

/** The size of a packed packet. The queue and the wire have the same layout. */
export const PACKET_WORDS = 16;
/** Places among a packed packet's doubles. */
export const TIME = 0;
const NAME = 1;
const SIZE = 2;
const MARK = 3;
/** Places among its words. */
const FACE = 8;
const SEQUENCE = 9;
const HEADER = 10;
const NONCE = 11;
const HOPS = 12;
const MILLI_HOPS = 13;
const HINT = 14;
const CHUNK = 15;

/**
 * Events of one instant go by face, and then by the sender's count. Counts wrap around, so it is by the differences
 * from another event that one is told to come first.
 */
export function winsTie(faceDifference: number, sequenceDifference: number): boolean {
  return (faceDifference || sequenceDifference | 0) < 0;
}

/** The same for two packed events. */
export function goesFirstOfTie(words: Int32Array, event: number, other: number): boolean {
  return winsTie(words[event + FACE]! - words[other + FACE]!, words[event + SEQUENCE]! - words[other + SEQUENCE]!);
}

/** The event being handled. One object serves for all: it is unpacked, changed by the router, and packed again. */
export class Packet {
  /** When it arrives. */
  timeNs = Number.NaN;
  /** The face on which it arrives; on the wire, the port. */
  face = 0;
  /** The sender's own count of what it has sent to that face. */
  sequence = 0;
  kind = Kind.Interest;
  flags = 0;
  /** Data's `Outcome`, or a Nack's reason. */
  code = 0;
  private ownName = Number.NaN;
  /** Every table on the packet's way needs it, so it is worked out when the name is set. */
  nameHash = 0;
  chunk = 0;
  /** Of the Data's payload. An Interest carries it too, which is how an origin without state knows it. */
  sizeBytes = Number.NaN;
  nonce = 0;
  /** Links crossed: by an Interest since its consumer, by Data since its source. */
  hops = 0;
  /** In Data: thousandths of a hop from here to where the Interest was answered or aggregated. */
  milliHops = 0;
  /** A scheme's forwarding hint, or 0. Interests with different hints do not wait for each other. */
  hint = 0;
  /** A number that a placement policy may write into an Interest, and finds again in the Data. */
  mark = Number.NaN;

  /** The object's id plus the chunk's number. */
  get name(): number {
    return this.ownName;
  }

  set name(name: number) {
    this.ownName = name;
    this.nameHash = hashName(name);
  }

  /** In an Interest: the nonce of its request's first Interest. It has the place of Data's `milliHops`. */
  get firstNonce(): number {
    return this.milliHops;
  }

  set firstNonce(nonce: number) {
    this.milliHops = nonce;
  }

  /** Whole numbers are cut to 32 bits, as packing them would. */
  copy(other: Packet): void {
    this.timeNs = other.timeNs;
    this.ownName = other.ownName;
    this.nameHash = other.nameHash;
    this.sizeBytes = other.sizeBytes;
    this.mark = other.mark;
    this.face = other.face;
    this.sequence = other.sequence;
    this.kind = other.kind;
    this.code = other.code;
    this.flags = other.flags;
    this.nonce = other.nonce | 0;
    this.hops = other.hops | 0;
    this.milliHops = other.milliHops | 0;
    this.hint = other.hint | 0;
    this.chunk = other.chunk | 0;
  }

  pack(doubles: Float64Array, words: Int32Array, at: number): void {
    const d = at >> 1;
    doubles[d + TIME] = this.timeNs;
    doubles[d + NAME] = this.name;
    doubles[d + SIZE] = this.sizeBytes;
    doubles[d + MARK] = this.mark;
    words[at + FACE] = this.face;
    words[at + SEQUENCE] = this.sequence;
    words[at + HEADER] = this.kind | (this.code << 8) | (this.flags << 16);
    words[at + NONCE] = this.nonce;
    words[at + HOPS] = this.hops;
    words[at + MILLI_HOPS] = this.milliHops;
    words[at + HINT] = this.hint;
    words[at + CHUNK] = this.chunk;
  }

  unpack(doubles: Float64Array, words: Int32Array, at: number): void {
    const d = at >> 1;
    this.timeNs = doubles[d + TIME]!;
    this.ownName = doubles[d + NAME]!;
    this.nameHash = hashName(this.ownName);
    this.sizeBytes = doubles[d + SIZE]!;
    this.mark = doubles[d + MARK]!;
    this.face = words[at + FACE]!;
    this.sequence = words[at + SEQUENCE]!;
    const header = words[at + HEADER]!;
    this.kind = header & 0xff;
    this.code = (header >> 8) & 0xff;
    this.flags = header >> 16;
    this.nonce = words[at + NONCE]!;
    this.hops = words[at + HOPS]!;
    this.milliHops = words[at + MILLI_HOPS]!;
    this.hint = words[at + HINT]!;
    this.chunk = words[at + CHUNK]!;
  }
}

/** Whether the origin sent the Data for the request that it answers: just now, or for an earlier Interest. */
export function isFromOrigin({ code, flags }: Packet): boolean {
  return code === Outcome.OriginFetch || (flags & RETRY_HIT) !== 0;
}
