/** One ISP's requests in order of time, as far as they are issued at this agent's routers. */
export interface RequestSource {
  /** When the present request is due; infinite when there are no more. */
  readonly timeNs: number;
  /** Whether it waits for more of a trace. There is then no present request, and `timeNs` is that of the last. */
  readonly starved: boolean;
  /** The router's index in its ISP. Where demand may change, it can be another agent's. */
  readonly router: number;
  readonly object: number;
  /** The object's rank by popularity in this ISP, or 0 where there is none. */
  readonly rank: number;
  readonly sizeBytes: number;
  /** The request's place among all of the ISP's, whichever agent issues them. */
  readonly serial: number;
  advance(): void;
}
