/** One agent's simulated time, in whole nanoseconds. */
export class Clock {
  nowNs = 0;
}
