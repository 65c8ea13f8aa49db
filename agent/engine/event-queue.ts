import { EventList } from "./event-list.js";
import { EventWheel, type LineupReader } from "./event-wheel.js";
import { ExtrasShelf } from "./extras-shelf.js";
import { HAS_EXTRAS } from "./flags.js";
import type { Packet } from "./packet.js";

/** Beyond this many, finding an event's place in the list takes longer than packing it. */
const LISTED_EVENTS = 32;

/**
 * The pending events, handed out in their total order.
 *
 * A small scenario has only a few, which wait in a short list. What finds no room there is packed into the wheel.
 * Where an event waits changes the speed, never the order.
 */
export class EventQueue {
  private readonly list = new EventList(LISTED_EVENTS);
  private readonly wheel = new EventWheel();
  private readonly shelf = new ExtrasShelf();

  /** An event from this time on is pushed early enough for the reader to see it. */
  get lineupsFromNs(): number {
    return this.wheel.lineupsFromNs;
  }

  showLineupsTo(reader: LineupReader): void {
    this.wheel.reader = reader;
  }

  push(packet: Packet): void {
    if (packet.flags & HAS_EXTRAS) this.pushWithExtras(packet);
    else if (this.list.isFull) this.wheel.push(packet);
    else this.list.push(packet);
  }

  /** Infinite when nothing is pending. */
  nextTimeNs(): number {
    return Math.min(this.list.firstTimeNs, this.wheel.firstTimeNs);
  }

  /** Takes out the next event. */
  popInto(packet: Packet): void {
    const { list, wheel } = this;
    if (list.firstTimeNs < wheel.firstTimeNs) list.popInto(packet);
    else this.popFromWheel(packet);
  }

  /** Such events keep out of the list, as looking for extras after each of its events slows a sparse run by 3%. */
  private pushWithExtras(packet: Packet): void {
    const { mark } = packet;
    this.shelf.put(packet);
    this.wheel.push(packet);
    packet.mark = mark;
  }

  private popFromWheel(packet: Packet): void {
    const { list, wheel } = this;
    // The wheel decides a tie between the two.
    while (list.firstTimeNs === wheel.firstTimeNs) {
      list.popInto(packet);
      wheel.push(packet);
    }
    wheel.popInto(packet);
    if (packet.flags & HAS_EXTRAS) this.shelf.take(packet);
  }
}
