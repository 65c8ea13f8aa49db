import type { Medium, Relation } from "../../shared/plan/plan.js";
import { PortCounts } from "../../shared/results/tally.js";
import type { Meter } from "../meters/meter.js";
import { NONE } from "../tables/record-pool.js";
import { Transmitter } from "./transmitter.js";

/** What lies beyond a face. */
export enum Beyond {
  /** The router's own consumers. */
  Application,
  SameIsp,
  Customer,
  Sibling,
  Peer,
  Provider,
  Transit,
}

export const BEYOND_BORDER: Readonly<Record<Relation, Beyond>> = {
  customer: Beyond.Customer,
  sibling: Beyond.Sibling,
  peer: Beyond.Peer,
  provider: Beyond.Provider,
  transit: Beyond.Transit,
};

/** A router's end of a link. */
export class Face<Owner> {
  readonly delayNs: number;
  readonly transmitter: Transmitter | undefined;
  readonly counts = new PortCounts();
  /** The face at the far end, if this agent runs it. */
  farFace = NONE;
  /** Otherwise, the agent that does. */
  farAgent = NONE;
  /** The origin's end of a transit link. */
  origin: Face<Owner> | undefined = undefined;
  milliHopsBeyond = 0;
  /** Its place among the ISP's borders, if it is one. */
  border = NONE;
  meter: Meter | undefined = undefined;
  /** On a peering link, the payload that has answered lookups in each other's caches. */
  readonly lookupBytes: { lent: number; borrowed: number } | undefined;
  isDown = false;
  /** The chance that a packet is lost, and the key that decides which. */
  readonly loss: number;
  lossKey = 0;
  private sent = 0;

  /** Faces are numbered in the order of their routers, so that `id` orders events as it would on any partition. */
  constructor(
    readonly id: number,
    readonly router: Owner,
    readonly beyond: Beyond,
    readonly port: number,
    { delayNs, bitsPerSecond, queue, loss }: Medium,
  ) {
    this.delayNs = delayNs;
    this.lookupBytes = beyond === Beyond.Peer ? { lent: 0, borrowed: 0 } : undefined;
    this.loss = loss ?? 0;
    this.transmitter = bitsPerSecond === undefined ? undefined : new Transmitter(bitsPerSecond, queue);
  }

  /** Counts what it sends, which orders the packets that arrive together. */
  nextSequence(): number {
    this.sent = (this.sent + 1) | 0;
    return this.sent;
  }
}
