import type { Relation } from "../../../shared/plan/plan.js";
import { allDrops, dropsAt, PortCounts } from "../../../shared/results/tally.js";
import type { Forwarding } from "../../../shared/scenario/forwarding.js";
import type { Meter } from "../../meters/meter.js";
import { NONE } from "../../tables/record-pool.js";
import type { Transmitter } from "./transmitter.js";

/** What lies beyond a face. */
export enum Beyond {
  /** The router's own consumers and producers. */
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

/** V8 keeps a whole number below this inside the face. Any larger one, in any face, would make it a pointer in all. */
const MOST_RECENT_BYTES = 2 ** 30;

/** What a face has that leads out of its ISP. */
export class Border {
  meter: Meter | undefined = undefined;
  /** On a peering link, the payload that has answered lookups in each other's caches. */
  lookupBytes: { lent: number; borrowed: number } | undefined = undefined;
  /** On a transit link: the face at the origin's end, and how far away that counts as. */
  origin = NONE;
  milliHopsBeyond = 0;

  /** `place` counts the ISP's borders. */
  constructor(readonly place: number) {}
}

/** A router's end of a link. A large network has millions, so what few of them need lies in other objects. */
export class Face<Owner> {
  isDown = false;
  /** The face at the far end, if this agent runs it. */
  farFace = NONE;
  private sent = 0;
  // What it has sent of the two common kinds of packet.
  interests = 0;
  data = 0;
  /** What passes `MOST_RECENT_BYTES` moves to the other counts. */
  private recentDataBytes = 0;
  transmitter: Transmitter | undefined = undefined;
  /** The chance that a packet is lost, and the key that decides which. */
  loss: { chance: number; key: number } | undefined = undefined;
  border: Border | undefined = undefined;
  /** The agent that runs the far end, if it is another. */
  farAgent = NONE;
  private others: PortCounts | undefined = undefined;

  /** Faces are numbered in the order of their routers, so that `id` orders events as it would on any partition. */
  constructor(
    readonly port: number,
    readonly id: number,
    readonly router: Owner,
    readonly beyond: Beyond,
    readonly delayNs: number,
  ) {}

  /** Of all else that it has sent or dropped. */
  get otherCounts(): PortCounts {
    this.others ??= new PortCounts();
    return this.others;
  }

  /** The payload of the Data that it has sent. */
  get dataBytes(): number {
    return this.recentDataBytes + (this.others?.dataBytes ?? 0);
  }

  countData(sizeBytes: number): void {
    this.data++;
    const bytes = this.recentDataBytes + sizeBytes;
    const staying = bytes & (MOST_RECENT_BYTES - 1);
    this.recentDataBytes = staying;
    if (staying !== bytes) this.otherCounts.dataBytes += bytes - staying;
  }

  /** Counts what it sends, which orders the packets that arrive together. */
  nextSequence(): number {
    this.sent = (this.sent + 1) | 0;
    return this.sent;
  }

  /** Everything that it has counted, or nothing if that is all zeros. */
  allCounts({ interestSize, dataHeader }: Forwarding): PortCounts | undefined {
    const { interests, data, dataBytes, others } = this;
    if (interests + data + (others ? others.bytes + allDrops(dropsAt(others)) : 0) === 0) return undefined;
    const counts = Object.assign(new PortCounts(), others, { interests, data, dataBytes });
    counts.bytes += interests * interestSize + data * dataHeader + dataBytes;
    return counts;
  }
}
