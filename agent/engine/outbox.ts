import { grown } from "../tables/columns.js";
import type { Extras } from "./extras.js";
import { HAS_EXTRAS } from "./flags.js";
import { PACKET_WORDS, type Packet } from "./packet.js";

export class Parcel {
  words = new Int32Array(16 * PACKET_WORDS);
  doubles = new Float64Array(this.words.buffer);
  length = 0;
  extras: Extras[] = [];
  firstArrivalNs = Number.POSITIVE_INFINITY;
}

/** Packed packets, and in the same order the extras of those that have some. */
export interface Cargo {
  packets: Uint8Array;
  extras: Extras[];
}

/** The packets for other agents that wait for the next round with them. */
export class Outbox {
  /** All packets so far. */
  packets = 0;
  /** By agent. Only neighbours have one. */
  private readonly parcels: (Parcel | undefined)[];

  constructor(lookaheadNs: readonly number[]) {
    this.parcels = lookaheadNs.map((delayNs) => (Number.isFinite(delayNs) ? new Parcel() : undefined));
  }

  add(agent: number, packet: Packet): void {
    const parcel = this.parcelFor(agent);
    if (parcel.length === parcel.words.length) {
      parcel.words = grown(parcel.words, parcel.length);
      parcel.doubles = new Float64Array(parcel.words.buffer);
    }
    packet.pack(parcel.doubles, parcel.words, parcel.length);
    if (packet.flags & HAS_EXTRAS) parcel.extras.push(packet.extras!);
    parcel.length += PACKET_WORDS;
    this.packets++;
    if (packet.timeNs < parcel.firstArrivalNs) parcel.firstArrivalNs = packet.timeNs;
  }

  /** Of all the packets that wait. */
  firstArrivalNs(): number {
    let firstNs = Number.POSITIVE_INFINITY;
    for (const parcel of this.parcels) if (parcel && parcel.firstArrivalNs < firstNs) firstNs = parcel.firstArrivalNs;
    return firstNs;
  }

  /** Takes out an agent's packets. They are overwritten by the next `add`. */
  take(agent: number): Cargo {
    const parcel = this.parcelFor(agent);
    const cargo = { packets: new Uint8Array(parcel.words.buffer, 0, 4 * parcel.length), extras: parcel.extras };
    parcel.length = 0;
    parcel.extras = [];
    parcel.firstArrivalNs = Number.POSITIVE_INFINITY;
    return cargo;
  }

  private parcelFor(agent: number): Parcel {
    const parcel = this.parcels[agent];
    if (parcel === undefined) throw new Error("A packet took a link between agents that no route was expected to use.");
    return parcel;
  }
}
