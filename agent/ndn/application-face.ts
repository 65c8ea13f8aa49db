import type { EventQueue } from "../engine/event-queue.js";
import { AT_HOME } from "../engine/flags.js";
import { Kind, type NackReason, Outcome, type Packet } from "../engine/packet.js";
import { type Face, type Router, scheduleAt } from "./routers/router.js";

/** What asks for Data. Every Interest that it expresses ends in one of these calls, with its own `token` for the Interest. */
export interface Consumer {
  onData(router: Router, token: number, data: Packet): void;
  onNack(router: Router, token: number, reason: NackReason): void;
  /** The Interest's lifetime has ended, or its retransmission has taken its place. */
  onForgotten(router: Router, token: number): void;
}

/**
 * A consumer whose Interests the event loop fetches, which saves each of them an event of its own. A method that gives
 * a token has written its Interest into the packet at hand, and otherwise gives -1. Tokens are multiples of `TOKEN_STEP`.
 */
export interface FastConsumer extends Consumer {
  /** Whether it does more than ask once and wait. If not, `nextInterest` and `timeOut` need never be called. */
  readonly isActive: boolean;
  /** Whether a request is open or still to come. */
  readonly hasWork: boolean;
  /** The request at hand is due. It gives `NEEDS_INPUT` if nothing can go on until `readInput` is done. */
  onRequest(): number;
  readInput(read: (isp: number, block: number) => Promise<Float64Array>): Promise<void>;
  /** The next Interest that is due at this instant. */
  nextInterest(): number;
  nextTimeoutNs(): number;
  timeOut(): void;
  /** For `ReadAhead`: reads what it keeps for a token, or for any other number from 0. */
  touch(token: number): number;
}

export const NEEDS_INPUT = -2;
/** The remainder of a token in the PIT tells whose it is: 0 for the fast consumer's. */
export const TOKEN_STEP = 16;

/** What answers the Interests that routing leads to its router. */
export interface Producer {
  /**
   * True answers at once with Data of the size that was asked for, as a store would: the router keeps no PIT entry and
   * no copy. False leaves the Interest in the PIT, until the producer sends Data or a Nack, or never does.
   */
  onInterest(router: Router, interest: Packet): boolean;
}

/** A scenario's producer, which has every object that is routed to it. */
export class InstantProducer implements Producer {
  onInterest(): boolean {
    return true;
  }
}

/**
 * Where applications meet the forwarder. Each router has one face towards all of its applications, and this is their end
 * of those faces. It hands them what the forwarder sends there, and makes events of what they send.
 */
export class ApplicationFace implements Consumer, Producer {
  private readonly others: Consumer[] = [];
  /** By router, where it is not the usual one. */
  private readonly producers = new Map<Router, Producer>();
  private readonly usualProducer: Producer = new InstantProducer();

  constructor(
    readonly fast: FastConsumer,
    private readonly queue: EventQueue,
    private readonly faces: readonly Face[],
  ) {}

  addConsumer(consumer: Consumer): void {
    if (this.others.push(consumer) >= TOKEN_STEP) throw new RangeError(`An agent has at most ${TOKEN_STEP} consumers.`);
  }

  setProducer(router: Router, producer: Producer): void {
    this.producers.set(router, producer);
  }

  /** Sends an Interest of a consumer that has been added. Its name, chunk, size, flags and extras are the consumer's to set. */
  express(consumer: Consumer, token: number, router: Router, interest: Packet, delayNs = 0): void {
    startInterest(interest, router, interest.flags);
    interest.extras = { ...interest.extras, local: token * TOKEN_STEP + this.others.indexOf(consumer) + 1 };
    this.send(router, interest, delayNs);
  }

  /** Sends a producer's Data, for the Interest of which `data` is a copy. */
  put(router: Router, data: Packet, delayNs = 0): void {
    turnIntoData(data, Outcome.OriginFetch);
    // No link lies between a router and its producer.
    data.milliHops = -1000;
    this.send(router, data, delayNs);
  }

  /** Takes the token from an Interest that has come through the queue. */
  takeToken(interest: Packet): number {
    const { local, ...rest } = interest.extras!;
    interest.extras = Object.keys(rest).length > 0 ? rest : undefined;
    return local as number;
  }

  onInterest(router: Router, interest: Packet): boolean {
    const { producers } = this;
    return ((producers.size > 0 && producers.get(router)) || this.usualProducer).onInterest(router, interest);
  }

  onData(router: Router, token: number, data: Packet): void {
    if ((token & (TOKEN_STEP - 1)) === 0) this.fast.onData(router, token, data);
    else this.ownerOf(token).onData(router, ownToken(token), data);
  }

  onNack(router: Router, token: number, reason: NackReason): void {
    if ((token & (TOKEN_STEP - 1)) === 0) this.fast.onNack(router, token, reason);
    else this.ownerOf(token).onNack(router, ownToken(token), reason);
  }

  onForgotten(router: Router, token: number): void {
    if ((token & (TOKEN_STEP - 1)) === 0) this.fast.onForgotten(router, token);
    else this.ownerOf(token).onForgotten(router, ownToken(token));
  }

  private ownerOf(token: number): Consumer {
    return this.others[(token % TOKEN_STEP) - 1]!;
  }

  private send(router: Router, packet: Packet, delayNs: number): void {
    scheduleAt(this.faces[router.applicationFace]!, packet, delayNs, this.queue);
  }
}

const ownToken = (token: number): number => Math.floor(token / TOKEN_STEP);

/** Makes the packet an Interest that one of the router's consumers has just expressed. */
export function startInterest(interest: Packet, router: Router, flags: number): void {
  interest.kind = Kind.Interest;
  interest.face = router.applicationFace;
  interest.flags = flags | AT_HOME;
  interest.nonce = router.nextNonce();
  interest.hops = 0;
  interest.hint = 0;
  interest.mark = 0;
}

/** Makes the Interest its own answer, at the place where that is found. The caller sets its flags. */
export function turnIntoData(packet: Packet, outcome: Outcome): void {
  packet.kind = Kind.Data;
  packet.outcome = outcome;
  packet.hops = 0;
  packet.milliHops = 0;
}
