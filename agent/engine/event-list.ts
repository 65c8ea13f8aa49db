import { Packet, winsTie } from "./packet.js";

export class ListPlace {
  readonly packet = new Packet();
  next: ListPlace = this;
}

/** A few events, unpacked, in a list that is kept in their total order. */
export class EventList {
  /** The list is a ring through this place, whose time is infinite. So is the chain of free places. */
  private readonly end = new ListPlace();
  private last = this.end;
  private free = this.end;

  constructor(capacity: number) {
    this.end.packet.timeNs = Number.POSITIVE_INFINITY;
    for (let made = 0; made < capacity; made++) this.release(new ListPlace());
  }

  get isFull(): boolean {
    return this.free === this.end;
  }

  /** Infinite when the list is empty. */
  get firstTimeNs(): number {
    return this.end.next.packet.timeNs;
  }

  /** The list must not be full. */
  push(packet: Packet): void {
    const { free: place } = this;
    const { timeNs } = packet;
    // What goes far, as to an origin, mostly comes last.
    let before = this.last.packet.timeNs < timeNs ? this.last : this.end;
    let after = before.next;
    while (after.packet.timeNs < timeNs || (after.packet.timeNs === timeNs && this.winsTie(after, packet))) {
      before = after;
      after = after.next;
    }
    if (after === this.end) this.last = place;
    this.free = place.next;
    place.packet.copy(packet);
    place.next = after;
    before.next = place;
  }

  popInto(packet: Packet): void {
    const place = this.end.next;
    this.end.next = place.next;
    if (place === this.last) this.last = this.end;
    packet.copy(place.packet);
    this.release(place);
  }

  private winsTie(place: ListPlace, { face, sequence }: Packet): boolean {
    return place !== this.end && winsTie(place.packet.face - face, place.packet.sequence - sequence);
  }

  private release(place: ListPlace): void {
    place.next = this.free;
    this.free = place;
  }
}
