import { setTimeout } from "node:timers/promises";
import { NS_PER_MS } from "../../shared/base/units.js";
import type { Speed } from "../../shared/live/commands.js";

/** The wall time from one stop to the next, and so from one frame to the next. */
const TICK_MS = 200;
const FIRST_STRIDE_NS = 20 * NS_PER_MS;
/** A step covers what this many ticks would. */
const TICKS_PER_STEP = 5;

/** Decides how far the run goes in each tick. */
export class Pace {
  isPaused = false;
  /** Simulated time over wall time, lately. */
  reached = 0;
  /** The simulated time that the agents get through in about a tick. A slower machine so still answers promptly. */
  private strideNs = FIRST_STRIDE_NS;
  private grantedAtMs = performance.now();
  private grantedNs = 0;
  private isHurried = true;
  private stepLeftNs = 0;

  constructor(public speed: Speed) {}

  /** Pauses, after a second's worth at the present speed. */
  step(): void {
    this.isPaused = true;
    this.stepLeftNs = TICKS_PER_STEP * this.tickNs(this.speed === "unpaced" ? 1 : this.speed);
  }

  setPaused(isPaused: boolean): void {
    this.isPaused = isPaused;
    this.stepLeftNs = 0;
  }

  /** Called when the agents have stopped. It waits out the rest of the tick. */
  async rest(): Promise<void> {
    const workMs = performance.now() - this.grantedAtMs;
    const fitting = this.grantedNs * Math.min(2, TICK_MS / Math.max(1, workMs));
    if (workMs > TICK_MS) this.strideNs = Math.max(1, this.strideNs / 2, Math.min(this.strideNs, fitting));
    else this.strideNs = Math.max(this.strideNs, fitting);
    if (!this.isHurried && workMs < TICK_MS) await setTimeout(TICK_MS - workMs);
    const speed = this.grantedNs / NS_PER_MS / Math.max(1, performance.now() - this.grantedAtMs);
    this.reached = this.isPaused ? 0 : (this.reached + speed) / 2;
  }

  /** How much to grant now. Nothing is counted in the warm-up, so what is left of that goes at full speed. */
  grantNs(warmupLeftNs: number): number {
    this.isHurried = warmupLeftNs > 0 || (this.speed === "unpaced" && !this.isPaused);
    let wantedNs = this.speed === "unpaced" ? Number.POSITIVE_INFINITY : this.tickNs(this.speed);
    if (warmupLeftNs > 0) wantedNs = warmupLeftNs;
    else if (this.isPaused) wantedNs = this.stepLeftNs;
    this.grantedNs = Math.ceil(Math.min(wantedNs, this.strideNs));
    this.stepLeftNs = Math.max(0, this.stepLeftNs - this.grantedNs);
    this.grantedAtMs = performance.now();
    return this.grantedNs;
  }

  private tickNs(speed: number): number {
    return Math.round(speed * TICK_MS * NS_PER_MS);
  }
}
