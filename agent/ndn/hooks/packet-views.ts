// These show the packet being forwarded to policies and schemes. Nothing is worked out unless one asks for it.

import type { Named } from "../../contracts/placement.js";
import { Route } from "../../contracts/route.js";
import type { SchemeData, SchemeInterest } from "../../contracts/scheme.js";
import { AT_HOME, BORROWED, COPIED, FOR_SCHEME } from "../../engine/flags.js";
import { isPartners, leadsToPeer, routeIn } from "../../engine/hints.js";
import type { Packet } from "../../engine/packet.js";
import { NONE } from "../../tables/record-pool.js";
import { Beyond } from "../routers/face.js";
import type { Face } from "../routers/router.js";
import type { Pit } from "../tables/pit.js";

export class NamedView implements Named {
  constructor(protected readonly packet: Packet) {}

  get name(): number {
    return this.packet.name;
  }

  get object(): number {
    return this.packet.name - this.packet.chunk;
  }

  get chunk(): number {
    return this.packet.chunk;
  }

  get sizeBytes(): number {
    return this.packet.sizeBytes;
  }
}

export class PacketView extends NamedView {
  constructor(
    packet: Packet,
    protected readonly faces: readonly Face[],
  ) {
    super(packet);
  }

  get mark(): number {
    return this.packet.mark;
  }

  set mark(mark: number) {
    this.packet.mark = mark;
  }

  get bitsPerSecond(): number {
    return this.face.transmitter?.bitsPerSecond ?? Number.POSITIVE_INFINITY;
  }

  protected get face(): Face {
    return this.faces[this.packet.face]!;
  }
}

export class InterestView extends PacketView implements SchemeInterest {
  get hopsUp(): number {
    return this.packet.hops;
  }

  get fromConsumer(): boolean {
    return this.face.beyond === Beyond.Application;
  }

  get isOwn(): boolean {
    return (this.packet.flags & AT_HOME) !== 0;
  }

  get prefersReplica(): boolean {
    return (this.packet.flags & FOR_SCHEME) !== 0;
  }

  get entersIsp(): boolean {
    return this.face.beyond !== Beyond.SameIsp;
  }

  get partnerBorder(): number {
    return this.face.beyond === Beyond.Peer && leadsToPeer(this.packet.hint) ? this.face.border!.place : NONE;
  }

  get isDeflectedHere(): boolean {
    const { beyond, router } = this.face;
    return beyond === Beyond.SameIsp && routeIn(this.packet.hint) === Route.towards(router.index);
  }

  get isForPartner(): boolean {
    return this.face.beyond === Beyond.SameIsp ? isPartners(this.packet.hint) : this.partnerBorder !== NONE;
  }
}

export class DataPacketView extends PacketView implements SchemeData {
  /** The PIT entry that the Data satisfies. */
  entry = NONE;

  constructor(
    packet: Packet,
    faces: readonly Face[],
    private readonly pit: Pit,
  ) {
    super(packet, faces);
  }

  get hopsDown(): number {
    return this.packet.hops;
  }

  get isCopied(): boolean {
    return (this.packet.flags & COPIED) !== 0;
  }

  get isBorrowed(): boolean {
    return (this.packet.flags & BORROWED) !== 0;
  }

  get isPassingThrough(): boolean {
    const {
      record,
      pit: { records },
    } = this;
    return records.hint(record) === this.packet.hint && this.faces[records.face(record)]!.beyond === Beyond.SameIsp;
  }

  get pathHops(): number {
    return this.packet.hops + this.pit.records.hops(this.record);
  }

  get interestMark(): number {
    return this.pit.records.mark(this.record);
  }

  get toConsumer(): boolean {
    return this.countRecords(true) > 0;
  }

  get waitingFaces(): number {
    return this.countRecords(false) + Number(this.toConsumer);
  }

  private get record(): number {
    return this.pit.fetchingRecord(this.entry);
  }

  private countRecords(ofConsumers: boolean): number {
    const { records } = this.pit;
    const { applicationFace } = this.face.router;
    let count = 0;
    for (let record = this.pit.firstRecord(this.entry); record !== NONE; record = records.next(record)) {
      if ((records.face(record) === applicationFace) === ofConsumers) count++;
    }
    return count;
  }
}
