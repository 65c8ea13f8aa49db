// What an agent records reaches the coordinator as rows of numbers. Each begins with a time and a key, a router's number
// or a port, and comes in their order. One agent has all the rows of a key, so merging gives the same on any partition.
import type { RecordKind } from "../plan/recording.js";

export const ROW_FIELDS = {
  /** `port` is -1 for the router's consumers. A `request` is known by its first nonce. */
  packets: [
    "timeNs",
    "router",
    "action",
    "packet",
    "detail",
    "port",
    "name",
    "nonce",
    "request",
    "hops",
    "bytes",
    "measured",
  ],
  requests: [
    ...["timeNs", "router", "name", "objectId", "objectBytes", "chunk", "group", "request", "measured"],
    ...["outcome", "delayNs", "milliHops", "tries", "source", "bytes"],
  ],
  // A series has a row only where something has changed. Its time ends the interval, and its counts are from the start.
  routers: [
    ...["timeNs", "router", "interests", "hits", "inserts", "evictions", "requests", "cacheHits", "failed"],
    ...["pitEntries", "storeEntries", "storeUsed"],
  ],
  links: ["timeNs", "port", "interests", "data", "nacks", "bytes", "drops", "peakQueueNs"],
  stores: ["timeNs", "router", "name", "bytes"],
} as const satisfies Record<RecordKind, readonly string[]>;

/** A field that does not apply is NaN. */
export type Row<Kind extends RecordKind> = Record<(typeof ROW_FIELDS)[Kind][number], number>;

/** The row whose fields begin at a place among the values. */
export function rowOf<Kind extends RecordKind>(kind: Kind, values: ArrayLike<number>, at = 0): Row<Kind> {
  return Object.fromEntries(
    ROW_FIELDS[kind].map((field, place) => [field, values[at + place] ?? Number.NaN]),
  ) as Row<Kind>;
}

/** A part of an agent's rows of one kind. After a recovery, parts come again from an earlier row. */
export interface RowBatch {
  kind: RecordKind;
  firstRow: number;
  values: Float64Array;
}

// A row holds each of these words by its place.
export const ACTIONS = [
  "forget",
  "arrive",
  "hit",
  "miss",
  "produce",
  "replica",
  "wait",
  "send",
  "drop",
  "store",
  "evict",
  "remove",
] as const;
export const PACKET_KINDS = ["interest", "data", "nack", "control", "suggestion"] as const;
export const DETAILS = [
  ...["cacheHit", "aggregated", "replicaHit", "originFetch"],
  ...["congestion", "duplicate", "noRoute", "subordinate", "declined"],
  ...["queue", "loss", "linkDown", "hopLimit", "unsolicited"],
  ...["deflected", "scout", "retry", "expired", "rerouted"],
] as const;
/** Those from the fifth on are failures. */
export const OUTCOMES = [
  ...["cacheHit", "aggregated", "replicaHit", "originFetch"],
  ...["timeout", "pitFull", "noRoute", "routerDown", "duplicate", "scheme"],
] as const;
export const FIRST_FAILURE = 4;
export type Action = (typeof ACTIONS)[number];
export type Detail = (typeof DETAILS)[number];

/** The `source` of Data from beyond a transit link. Those below it stand for private ISPs, and the rest are routers. */
export const ORIGIN_SOURCE = -1;

/** It also gives the ISP of such a source. */
export function privateSource(isp: number): number {
  return ORIGIN_SOURCE - 1 - isp;
}
