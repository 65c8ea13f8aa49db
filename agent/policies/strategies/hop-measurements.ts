import { NS_PER_MS, NS_PER_SECOND } from "../../../shared/base/units.js";

// The retransmission timeout of RFC 6298, with the bounds that NFD gives it.
const FIRST_TIMEOUT_NS = NS_PER_SECOND;
const LEAST_TIMEOUT_NS = 200 * NS_PER_MS;
const MOST_TIMEOUT_NS = 60 * NS_PER_SECOND;

/** What ASF knows of one next hop to one destination. It waits for one Interest at a time, as NFD does. */
export class HopMeasurements {
  status: "working" | "unmeasured" | "failing" = "unmeasured";
  smoothedRttNs = Number.NaN;
  private variationNs = 0;
  private timeouts = 0;
  private awaitedName = 0;
  private deadlineNs = Number.POSITIVE_INFINITY;

  constructor(public usedNs: number) {}

  onSent(name: number, nowNs: number): void {
    this.usedNs = nowNs;
    if (Number.isFinite(this.deadlineNs)) return;
    const timeoutNs = Math.max(LEAST_TIMEOUT_NS, Math.min(MOST_TIMEOUT_NS, this.smoothedRttNs + 4 * this.variationNs));
    this.awaitedName = name;
    this.deadlineNs = nowNs + (timeoutNs || FIRST_TIMEOUT_NS);
  }

  onData(name: number, rttNs: number): void {
    if (Number.isNaN(this.smoothedRttNs)) [this.smoothedRttNs, this.variationNs] = [rttNs, rttNs / 2];
    else {
      this.variationNs += (Math.abs(this.smoothedRttNs - rttNs) - this.variationNs) / 4;
      this.smoothedRttNs += (rttNs - this.smoothedRttNs) / 8;
    }
    this.settle("working", name);
  }

  onNack(name: number): void {
    this.settle("failing", name);
  }

  /** A timeout matters only to the next decision, so it is counted then and takes no timer. */
  countTimeout(nowNs: number, mostTimeouts: number): void {
    if (nowNs < this.deadlineNs) return;
    this.deadlineNs = Number.POSITIVE_INFINITY;
    if (++this.timeouts >= mostTimeouts) this.settle("failing", this.awaitedName);
  }

  private settle(status: "working" | "failing", name: number): void {
    this.status = status;
    this.timeouts = 0;
    if (name === this.awaitedName) this.deadlineNs = Number.POSITIVE_INFINITY;
  }
}
