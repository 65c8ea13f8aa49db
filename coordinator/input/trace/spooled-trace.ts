import type { SizeMeaning } from "../../../shared/scenario/trace.js";
import type { LoggedCache } from "./logged-cache.js";
/** A trace that has been checked from end to end and put in order, ready to be dealt to the agents. */
export interface SpooledTrace {
  requests: number;
  /** How many requests each of the ISP's routers gets. */
  requestsByRouter: Float64Array;
  /** The times of the first request and of the last. */
  startNs: number;
  endNs: number;
  /** The mean size of the requests that have one, if any has. */
  meanSizeBytes?: number;
  sizeOf: SizeMeaning;
  /** Present if it has the verdicts of the cache that wrote it. */
  loggedCache?: LoggedCache | undefined;
  /** Whether its objects are those of the catalogue, as in a run's own record of requests. */
  asksForCatalog: boolean;
  blocks: number;
  /** Any block, any number of times, in the layout of `shared/plan/trace-block.ts`. No block is empty. */
  readBlock(index: number): Float64Array;
  close(): void;
}
