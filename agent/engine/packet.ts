import { hashName } from "../tables/name-hash.js";
import type { Extras } from "./extras.js";
import { HAS_EXTRAS, RETRY_HIT } from "./flags.js";

/** What an event is. Those before `SchemeTimer` arrive over a link, and can cross to another agent. */
export enum Kind {
  Interest,
  Data,
  Nack,
  /** A scheme's message, which lies in its extras. */
  Control,
  /** Data that a neighbour's placement policy offers unasked. */
  Suggestion,
  SchemeTimer,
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
  /** The ISP's scheme knows of a better way than out of the ISP. The consumer is to ask again, with `FOR_SCHEME`. */
  Redirected,
  /** A peer will not answer from its caches just now. */
  Declined,
}

/** How a control packet travels. */
export enum Delivery {
  Unicast,
  Broadcast,
  Border,
}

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

/**
 * The event being handled. One object serves for all: it is unpacked, changed by the router, and packed again.
 *
 * The fields are those of Interests, Data and Nacks. Other kinds of event have fields of their own, below, which lie in
 * the places of some that they do not need. That keeps every event in one cache line, and only this class knows of it.
 */
export class Packet {
  /** When it arrives. */
  timeNs = Number.NaN;
  /** The face on which it arrives; on the wire, the port. */
  face = 0;
  /** The sender's own count of what it has sent to that face. */
  sequence = 0;
  kind = Kind.Interest;
  flags = 0;
  /** The place of `outcome`, `reason`, `delivery` and `isStarved`. */
  private code = 0;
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
  /** Where it is going and for whom: see `hints.ts`. Interests with different hints do not wait for each other. */
  hint = 0;
  /** A number that a placement policy may write into an Interest, and finds again in the Data. */
  mark = Number.NaN;
  private lastExtras: Extras | undefined = undefined;

  /** The object's id plus the chunk's number. */
  get name(): number {
    return this.ownName;
  }

  set name(name: number) {
    this.ownName = name;
    this.nameHash = hashName(name);
  }

  get extras(): Extras | undefined {
    return this.flags & HAS_EXTRAS ? this.lastExtras : undefined;
  }

  set extras(extras: Extras | undefined) {
    this.lastExtras = extras;
    this.flags = extras === undefined ? this.flags & ~HAS_EXTRAS : this.flags | HAS_EXTRAS;
  }

  /** While an event with extras is in the queue: where they lie. */
  get shelfHandle(): number {
    return this.mark;
  }
  set shelfHandle(handle: number) {
    this.mark = handle;
  }

  /** Of an Interest: the nonce of its request's first Interest. */
  get firstNonce(): number {
    return this.extras?.firstNonce ?? this.nonce;
  }

  // Data

  get outcome(): Outcome {
    return this.code;
  }
  set outcome(outcome: Outcome) {
    this.code = outcome;
  }

  /** In a run with records: the number of the router that answered, or what stands for an origin or a private ISP. */
  get source(): number {
    return this.nonce;
  }
  set source(source: number) {
    this.nonce = source;
  }

  // A Nack

  get reason(): NackReason {
    return this.code;
  }
  set reason(reason: NackReason) {
    this.code = reason;
  }

  // A request

  /** The agent's id for the router that asks, or -1 if another agent runs that. */
  get router(): number {
    return this.hops;
  }
  set router(id: number) {
    this.hops = id;
  }

  /** The id of the demand that makes it. */
  get demand(): number {
    return this.nonce;
  }
  set demand(id: number) {
    this.nonce = id;
  }

  /** Its object's rank by popularity, or 0. */
  get rank(): number {
    return this.mark;
  }
  set rank(rank: number) {
    this.mark = rank;
  }

  /** Whether it asks for nothing, and only says that its trace needs the next block. */
  get isStarved(): boolean {
    return this.code === 1;
  }
  set isStarved(isStarved: boolean) {
    this.code = Number(isStarved);
  }

  // A control packet, and a scheme's timer

  get delivery(): Delivery {
    return this.code;
  }
  set delivery(delivery: Delivery) {
    this.code = delivery;
  }

  /** The index of the router that it comes from. */
  get sender(): number {
    return this.chunk;
  }
  set sender(router: number) {
    this.chunk = router;
  }

  /** The index of the router that a unicast goes to. */
  get recipient(): number {
    return this.hint;
  }
  set recipient(router: number) {
    this.hint = router;
  }

  /** How often the ISP's scheme had been stopped when this was sent or set. It is void after the next stop. */
  get epoch(): number {
    return this.milliHops;
  }
  set epoch(epoch: number) {
    this.milliHops = epoch;
  }

  /** The scheme's own number for its timer. */
  get timer(): number {
    return this.ownName;
  }
  set timer(timer: number) {
    this.ownName = timer;
  }

  // A change

  /** Its place among the agent's changes, which also orders those of one instant. */
  get change(): number {
    return this.sequence;
  }
  set change(place: number) {
    this.sequence = place;
  }

  copyWithExtras(other: Packet): void {
    this.copy(other);
    this.lastExtras = other.lastExtras;
  }

  /** Whole numbers are cut to 32 bits, as packing them would, and extras stay behind. */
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
export function isFromOrigin({ outcome, flags }: Packet): boolean {
  return outcome === Outcome.OriginFetch || (flags & RETRY_HIT) !== 0;
}
