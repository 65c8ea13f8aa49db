import type { SchemeRouter } from "../../../contracts/scheme.js";

export enum Timer {
  Advertise,
  Census,
  Negotiate,
  Status,
}

/** A timer that is set at most once at a time, and only on multiples of a period, so that routers wake together. */
export class Alarm {
  private isSet = false;

  constructor(
    private readonly router: SchemeRouter,
    private readonly timer: Timer,
  ) {}

  /** Rings at the first multiple of the period that is more than `afterNs` away, unless it is set already. */
  set(periodNs: number, afterNs = 0): void {
    if (this.isSet) return;
    this.isSet = true;
    this.router.setTimer(afterNs + periodNs - ((this.router.nowNs + afterNs) % periodNs), this.timer);
  }

  rang(): void {
    this.isSet = false;
  }
}
