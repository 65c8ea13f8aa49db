import { NS_PER_SECOND } from "../../../shared/base/units.js";
import type { Capacity } from "../../../shared/scenario/fields.js";

const DEFAULT_QUEUE: Capacity = { amount: 1000, unit: "packets" };

/** What `send` gives for a packet that the queue had no room for. */
export const DROPPED = -1;

/**
 * The sending end of a link with a bandwidth: one packet at a time, with a drop-tail queue before it.
 * When a packet will have left is known as soon as it joins the queue, so waiting takes no events.
 */
export class Transmitter {
  longestWaitNs = 0;
  private readonly nsPerByte: number;
  private readonly limit: number;
  private readonly countsBytes: boolean;
  private busyUntilNs = 0;
  /** A ring of the waiting packets: when each starts to be sent, and how much of the queue it takes. */
  private waiting = new Float64Array(8);
  private first = 0;
  private length = 0;
  private queued = 0;

  constructor(
    readonly bitsPerSecond: number,
    queue: Capacity = DEFAULT_QUEUE,
  ) {
    this.nsPerByte = (8 * NS_PER_SECOND) / bitsPerSecond;
    this.limit = queue.amount;
    this.countsBytes = queue.unit === "bytes";
  }

  /** When the packet's last bit leaves, or `DROPPED`. `nowNs` never decreases from call to call. */
  send(nowNs: number, wireBytes: number, mayDrop: boolean): number {
    while (this.length > 0 && this.waiting[this.first]! <= nowNs) {
      this.queued -= this.waiting[this.first + 1]!;
      this.first = (this.first + 2) & (this.waiting.length - 1);
      this.length -= 2;
    }
    if (this.busyUntilNs <= nowNs) this.busyUntilNs = nowNs;
    else if (mayDrop && !this.enqueue(this.countsBytes ? wireBytes : 1)) return DROPPED;
    if (this.busyUntilNs - nowNs > this.longestWaitNs) this.longestWaitNs = this.busyUntilNs - nowNs;
    this.busyUntilNs += Math.round(wireBytes * this.nsPerByte);
    return this.busyUntilNs;
  }

  /** How long a packet that came now would wait. */
  waitNs(nowNs: number): number {
    return Math.max(0, this.busyUntilNs - nowNs);
  }

  private enqueue(weight: number): boolean {
    if (this.queued + weight > this.limit) return false;
    if (this.length === this.waiting.length) {
      const longer = new Float64Array(2 * this.length);
      longer.set(this.waiting.subarray(this.first));
      longer.set(this.waiting.subarray(0, this.first), this.length - this.first);
      this.waiting = longer;
      this.first = 0;
    }
    const last = (this.first + this.length) & (this.waiting.length - 1);
    this.waiting[last] = this.busyUntilNs;
    this.waiting[last + 1] = weight;
    this.length += 2;
    this.queued += weight;
    return true;
  }
}
