import type { SchemeRouter } from "../../../contracts/scheme.js";

/** A timer that is set at most once at a time. */
export class Alarm {
  isSet = false;

  constructor(
    private readonly router: SchemeRouter,
    private readonly timer: number,
  ) {}

  /** Rings at the first multiple of the period that is more than `afterNs` away, unless it is set already. Routers so wake together. */
  set(periodNs: number, afterNs = 0): void {
    if (this.isSet) return;
    this.isSet = true;
    this.router.setTimer(afterNs + periodNs - ((this.router.nowNs + afterNs) % periodNs), this.timer);
  }

  /** Rings after just that time, unless it is set already. */
  setAfter(delayNs: number): void {
    if (this.isSet) return;
    this.isSet = true;
    this.router.setTimer(delayNs, this.timer);
  }

  rang(): void {
    this.isSet = false;
  }
}
