import type { Packet } from "../engine/packet.js";
import type { PassingData } from "../placement/placement.js";

/** Shows the Data being forwarded to a placement policy. Nothing is worked out unless the policy asks for it. */
export class PacketAsData implements PassingData {
  constructor(private readonly packet: Packet) {}

  get name(): number {
    return this.packet.name;
  }

  get sizeBytes(): number {
    return this.packet.sizeBytes;
  }

  get hopsDown(): number {
    return this.packet.hops;
  }
}
