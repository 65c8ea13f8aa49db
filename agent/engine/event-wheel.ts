import { grown } from "../tables/columns.js";
import { NONE, RecordPool } from "../tables/record-pool.js";
import { EventHeap } from "./event-heap.js";
import { PACKET_WORDS, type Packet, TIME } from "./packet.js";

/** With fewer events pending than this, the heap alone is fastest. */
const CROWD = 96;
const EVENTS_PER_BUCKET = 3;
/** Enough for the wheel to reach as far as a transit link, whose delay is many times that of the others. */
const BUCKETS_PER_EVENT = 4;
const TUNING_PERIOD = 4096;

/**
 * Any number of packed events, handed out in their total order.
 *
 * A heap decides the order. To keep it small when many packets are in flight, events of the near future wait unsorted
 * in a wheel of time buckets, and join the heap when their bucket is due. The wheel tunes itself to the load; how it
 * is tuned changes the speed, never the order.
 */
export class EventWheel {
  /** Infinite when it holds no event. */
  firstTimeNs = Number.POSITIVE_INFINITY;
  private readonly pool = new RecordPool(PACKET_WORDS);
  private readonly heap = new EventHeap(this.pool);

  private buckets = new Int32Array(0);
  /** For each record of the pool, the next in its bucket. */
  private chain = new Int32Array(0);
  private inWheel = 0;
  private widthNs = 1;
  private bucketsPerNs = 1;
  /** The wheel takes the events from `frontierNs` up to, but not including, `horizonNs`. */
  private frontierNs = Number.POSITIVE_INFINITY;
  private horizonNs = Number.POSITIVE_INFINITY;

  private popsUntilTuning = TUNING_PERIOD;
  private tunedAtNs = 0;

  push(packet: Packet): void {
    const { pool } = this;
    const event = pool.allocate();
    packet.pack(pool.doubles, pool.words, event);
    this.place(event);
    this.findFirst();
  }

  popInto(packet: Packet): void {
    const { pool } = this;
    const event = this.heap.pop();
    packet.unpack(pool.doubles, pool.words, event);
    pool.release(event);
    if (packet.timeNs >= this.frontierNs) this.moveFrontierPast(packet.timeNs);
    if (--this.popsUntilTuning === 0) this.tune(packet.timeNs);
    this.findFirst();
  }

  private findFirst(): void {
    while (this.inWheel > 0 && this.heap.firstTimeNs >= this.frontierNs) this.turnWheel();
    this.firstTimeNs = this.heap.firstTimeNs;
  }

  private place(event: number): void {
    const timeNs = this.pool.doubles[(event >> 1) + TIME]!;
    if (timeNs < this.frontierNs || timeNs >= this.horizonNs) {
      this.heap.push(event);
      return;
    }
    const bucket = (timeNs * this.bucketsPerNs) & (this.buckets.length - 1);
    const record = event >> 4;
    if (record >= this.chain.length) this.chain = grown(this.chain, record);
    this.chain[record] = this.buckets[bucket]!;
    this.buckets[bucket] = event;
    this.inWheel++;
  }

  private turnWheel(): void {
    const bucket = (this.frontierNs * this.bucketsPerNs) & (this.buckets.length - 1);
    for (let event = this.buckets[bucket]!; event !== NONE; event = this.chain[event >> 4]!) {
      this.heap.push(event);
      this.inWheel--;
    }
    this.buckets[bucket] = NONE;
    this.frontierNs += this.widthNs;
    this.horizonNs += this.widthNs;
  }

  /** The wheel must be empty. It is when the clock passes the frontier, or it would have been turned. */
  private moveFrontierPast(nowNs: number): void {
    this.frontierNs = (Math.floor(nowNs * this.bucketsPerNs) + 1) * this.widthNs;
    this.horizonNs = this.frontierNs + this.buckets.length * this.widthNs;
  }

  private tune(nowNs: number): void {
    const pending = this.heap.size + this.inWheel;
    const idealWidthNs = Math.max(1, (EVENTS_PER_BUCKET * (nowNs - this.tunedAtNs)) / TUNING_PERIOD);
    this.popsUntilTuning = TUNING_PERIOD;
    this.tunedAtNs = nowNs;
    const fits =
      idealWidthNs > this.widthNs / 3 &&
      idealWidthNs < this.widthNs * 3 &&
      BUCKETS_PER_EVENT * pending <= this.buckets.length;
    if (pending < CROWD ? this.buckets.length === 0 : fits) return;

    const waiting: number[] = [];
    for (const first of this.buckets) {
      for (let event = first; event !== NONE; event = this.chain[event >> 4]!) waiting.push(event);
    }
    this.inWheel = 0;
    if (pending < CROWD) {
      this.buckets = new Int32Array(0);
      this.frontierNs = Number.POSITIVE_INFINITY;
    } else {
      // Powers of two, so that a time's bucket is found exactly.
      this.widthNs = 2 ** Math.round(Math.log2(idealWidthNs));
      this.bucketsPerNs = 1 / this.widthNs;
      this.buckets = new Int32Array(2 ** Math.ceil(Math.log2(2 * BUCKETS_PER_EVENT * pending))).fill(NONE);
      this.moveFrontierPast(nowNs);
    }
    for (const event of waiting) this.place(event);
  }
}
