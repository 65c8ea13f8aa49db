/** A request that has been drawn or read, and is yet to be issued. */
export interface NextRequest {
  /** When it is due; infinite when there are no more. */
  readonly timeNs: number;
  /** Whether its source waits for more of a trace. There is then no request, and `timeNs` is that of the last. */
  readonly starved: boolean;
  /** The router's index in its ISP. Where demand may change, it can be another agent's. */
  readonly router: number;
  readonly object: number;
  /** The object's rank by popularity in its group, or 0 where there is none. */
  readonly rank: number;
  readonly sizeBytes: number;
}

/** One group's requests in order of time, as far as they are issued at this agent's routers. */
export interface RequestSource extends NextRequest {
  /** The present request's place among all of the group's, whichever agent issues them. */
  readonly serial: number;
  advance(): void;
}
