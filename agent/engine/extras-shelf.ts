import type { Extras } from "./extras.js";
import type { Packet } from "./packet.js";

/** Holds the extras of the events in the queue. Such an event's mark waits here too, and leaves its place to a handle. */
export class ExtrasShelf {
  private readonly extras: (Extras | undefined)[] = [];
  private readonly marks: number[] = [];
  private readonly free: number[] = [];

  put(packet: Packet): void {
    const handle = this.free.pop() ?? this.extras.length;
    this.extras[handle] = packet.extras;
    this.marks[handle] = packet.mark;
    packet.shelfHandle = handle;
  }

  take(packet: Packet): void {
    const handle = packet.shelfHandle | 0;
    packet.extras = this.extras[handle];
    packet.mark = this.marks[handle]!;
    this.extras[handle] = undefined;
    this.free.push(handle);
  }
}
