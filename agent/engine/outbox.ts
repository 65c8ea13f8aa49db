import type { Message } from "../contracts/scheme.js";
import { grown } from "../tables/columns.js";
import { PACKET_WORDS, type Packet } from "./packet.js";

export class Parcel {
  words = new Int32Array(16 * PACKET_WORDS);
  doubles = new Float64Array(this.words.buffer);
  length = 0;
  messages: Message[] = [];
}

/** Packed packets, and the messages of the control packets among them. */
export interface Cargo {
  packets: Uint8Array;
  messages: Message[];
}

/** The packets for other agents that wait for the end of the round. */
export class Outbox {
  /** For each agent, the first arrival among the packets that wait for it. */
  readonly earliestNs: number[];
  /** The soonest that any of these packets can have an effect on this agent. */
  echoNs = Number.POSITIVE_INFINITY;
  /** All packets so far. */
  packets = 0;
  private readonly parcels: Parcel[];

  constructor(private readonly lookaheadNs: readonly number[]) {
    this.earliestNs = lookaheadNs.map(() => Number.POSITIVE_INFINITY);
    this.parcels = lookaheadNs.map(() => new Parcel());
  }

  add(agent: number, packet: Packet): void {
    const parcel = this.parcels[agent]!;
    if (parcel.length === parcel.words.length) {
      parcel.words = grown(parcel.words, parcel.length);
      parcel.doubles = new Float64Array(parcel.words.buffer);
    }
    packet.pack(parcel.doubles, parcel.words, parcel.length);
    parcel.length += PACKET_WORDS;
    this.packets++;
    if (packet.timeNs < this.earliestNs[agent]!) {
      this.earliestNs[agent] = packet.timeNs;
      this.echoNs = Math.min(this.echoNs, packet.timeNs + this.lookaheadNs[agent]!);
    }
  }

  /** Gives the handle that the control packet for this message must carry. */
  addMessage(agent: number, message: Message): number {
    return this.parcels[agent]!.messages.push(message) - 1;
  }

  /** Empties the outbox, and gives each agent's packets. They are overwritten by the next `add`. */
  takeAll(): Cargo[] {
    this.earliestNs.fill(Number.POSITIVE_INFINITY);
    this.echoNs = Number.POSITIVE_INFINITY;
    return this.parcels.map((parcel) => {
      const cargo = { packets: new Uint8Array(parcel.words.buffer, 0, 4 * parcel.length), messages: parcel.messages };
      parcel.length = 0;
      parcel.messages = [];
      return cargo;
    });
  }
}
