import type { MatchResults } from "./match.js";
import type { Measures } from "./measures.js";

export const RESULTS_VERSION = 1;

/** What happened to the requests of one ISP's consumers, or of all. A mean or ratio of nothing is 0. */
export interface Totals {
  /** Distinct Interests that consumers issued after the warm-up. Each ends in exactly one of the next five. */
  requests: number;
  cacheHits: number;
  aggregated: number;
  replicaHits: number;
  originFetches: number;
  failed: number;
  hitRatio: number;
  meanDelayMs: number;
  meanHops: number;
  /** Data payload received over transit and provider links. */
  transitBytes: number;
  /** Data payload received over peering links. */
  peeringBytes: number;
  /** What it pays for its links that have a price, and what other ISPs pay it. */
  bill: number;
  income: number;
  /** Data that it bought and then handed to a peer or a provider. */
  freeRiddenBytes: number;
  deliveredBytes: number;
  byteHitRatio: number;
  serverLoad: number;
  originBytes: number;
  /** Absent for single ISPs where there are more than 100. */
  delayP50Ms?: number;
  delayP95Ms?: number;
  delayP99Ms?: number;
  retransmissions: number;
  /** These are present where objects have chunks. */
  downloads?: number;
  downloadsCompleted?: number;
  downloadsFailed?: number;
  meanDownloadMs?: number;
  downloadP50Ms?: number;
  downloadP95Ms?: number;
  /** Aggregation frequency and aggregation-efficiency ratio. */
  af?: number;
  aer?: number;
  pathStretch: number;
  chrMean: number;
  chrDeviation: number;
  cfMean: number;
  cfDeviation: number;
  cerMean: number;
  cerDeviation: number;
  cacheDiversity: number;
  peakPitEntries: number;
  peakSitEntries: number;
  /** Packets that its links lost. */
  drops: number;
  controlBytes: number;
  /** By kind of message: how many were sent, how many links they crossed, and the bytes on those links. */
  control: Record<string, { messages: number; packets: number; bytes: number }>;
  /** What its scheme counted. */
  counters: Record<string, number>;
  /** `failed`, by what the consumer saw at its last try. Results that version 0.1 stored lack this and the next. */
  failedBy?: Record<"timeout" | "pitFull" | "noRoute" | "routerDown" | "duplicate" | "scheme", number>;
  /** `drops`, by cause. */
  dropsBy?: Record<"queue" | "loss" | "linkDown" | "hopLimit", number>;
  monthly?: Monthly;
  /**
   * The `cacheHits` in which a retransmission found what an earlier Interest of the same request had fetched from the
   * origin. They count in `serverLoad` and `originBytes`, and not in `byteHitRatio`. Results from before 0.3 lack this and the next.
   */
  retryHits?: number;
  /** Only in the totals of all ISPs: the payload that the origins sent, whether or not it reached a consumer. */
  originSentBytes?: number;
  /** By name, where demand is a list of groups. Those of a private ISP are only in its own results. */
  groups?: Record<string, GroupResults>;
}

/** What happened to the requests of one group of consumers. */
export type GroupResults = Pick<
  Totals,
  | "requests"
  | "cacheHits"
  | "aggregated"
  | "replicaHits"
  | "originFetches"
  | "failed"
  | "hitRatio"
  | "meanDelayMs"
  | "meanHops"
  | "deliveredBytes"
  | "byteHitRatio"
  | "serverLoad"
  | "originBytes"
  | `delayP${50 | 95 | 99}Ms`
  | "retransmissions"
  | "retryHits"
  | `downloads${"" | "Completed" | "Failed"}`
  | "meanDownloadMs"
  | `downloadP${50 | 95}Ms`
>;

/** Money for 30 days at the measured rate. */
export interface Monthly {
  /** For all its links that have a price. */
  transit: number;
  caches: number;
  income: number;
  /** The two costs less the income. */
  total: number;
}

/** The balance between two peers. */
export interface PeeringResults {
  a: string;
  b: string;
  bytesToA: number;
  bytesToB: number;
  /** Data packets that it received from the other, for each of its own requests. */
  shareOfA: number;
  shareOfB: number;
  imbalance: number;
  /** The difference between the two directions' bytes, over the larger. Results that version 0.1 stored lack it. */
  byteImbalance?: number;
}

/** Requests by when they were issued, by their object's rank, and by their delay. Empty bins are left out. */
export interface Distributions {
  timeline: {
    fromSeconds: number;
    toSeconds: number;
    requests: number;
    cacheHits: number;
    originFetches: number;
    failed: number;
    hitRatio: number;
    meanDelayMs: number;
  }[];
  ranks: { fromRank: number; toRank: number; requests: number; cacheHits: number; hitRatio: number }[];
  /** `toMs` is the longest delay that fell into the bin. */
  delays: { fromMs: number; toMs: number; requests: number }[];
  /** The same for the times of completed downloads. */
  downloads: { fromMs: number; toMs: number; requests: number }[];
}

export interface RouterResults {
  /** Interests received, from its consumers too. */
  interests: number;
  hits: number;
  /** Data packets received. */
  data: number;
  inserts: number;
  evictions: number;
  /** Entries that went for another reason: stale, moved, or dropped by a scheme. */
  removals: number;
  /** Cache-hit ratio, caching frequency and cache-eviction ratio. */
  chr: number;
  cf: number;
  cer: number;
  /** Interests answered by its producer. */
  produced: number;
  /** In its Content Store at the end. */
  entries: number;
  peakPitEntries: number;
  peakSitEntries: number;
  /** Data that neighbours offered it unasked. Results that version 0.1 stored lack it. */
  suggestions?: number;
}

/** One direction of a link. */
export interface LinkResults {
  /** `ISP/router`, or `origin` beyond a transit link. */
  from: string;
  to: string;
  kind: "internal" | "transit" | "provider" | "peering" | "sibling";
  interests: number;
  data: number;
  nacks: number;
  /** Of all packets, headers included. */
  bytes: number;
  /** The Data's payload. */
  dataBytes: number;
  drops: number;
  /** `bytes` over the measured time, or over the time that the link took to send them if that is longer. */
  loadBps: number;
  /** 0 without a bandwidth. */
  utilisation: number;
}

/** `results.json`: all that the model determines, and nothing else. */
export interface Results {
  version: typeof RESULTS_VERSION;
  seed: number;
  /** If the scenario names one. */
  currency?: string;
  /** The private ISPs whose own transit and caches are missing from `bill` and `monthly`, and so from the totals. */
  undisclosedCosts?: string[];
  /** The simulated time in which requests counted. */
  measuredSeconds: number;
  totals: Totals;
  isps: Record<string, Totals>;
  peerings: PeeringResults[];
  /** By `ISP/router`. */
  routers: Record<string, RouterResults>;
  /** The directions that were used. */
  links: LinkResults[];
  /** `isps` is empty where there are more than 100, and `groups`, which are over all ISPs, is then absent. */
  distributions: { totals: Distributions; isps: Record<string, Distributions>; groups?: Record<string, Distributions> };
  /** If the scenario has `run.measure`. */
  measures?: Measures;
  /** If the scenario has `match`. */
  match?: MatchResults;
}

export interface AgentInfo {
  pid: number;
  isps: string[];
  routers: number;
  events: number;
  /** How many other agents it has links to, and how often it exchanged batches with any. */
  neighbours: number;
  rounds: number;
  /** Packets sent to other agents. */
  packetsSent: number;
  /** Wall time spent waiting for other agents. */
  waitSeconds: number;
  peakRssBytes: number;
}

/** `run.json`: how the run went on these machines. */
export interface RunInfo {
  version: typeof RESULTS_VERSION;
  scenario: string;
  wallSeconds: number;
  /** Without the set-up. */
  simulateSeconds: number;
  events: number;
  /** The longest chain of events that had to be executed one after another, given the partition and its rounds. */
  criticalPathEvents: number;
  /** Of the agent that had the most. */
  rounds: number;
  eventsPerRound: number;
  /** The checkpoints that were taken, and the wall time for which they held the run up. */
  checkpoints: number;
  checkpointSeconds: number;
  /** How often all agents went back, because one of them or a link was lost. */
  recoveries: number;
  /** An embedded run lists its own process. */
  agents: AgentInfo[];
}

/** An amount for the measured time, and what that comes to in a month. */
export interface Charge {
  measured: number;
  monthly: number;
}

/** What a private ISP cannot work out alone: the end of the run, and what passed between it and other ISPs. */
export interface Settlement extends Pick<Results, "links" | "peerings"> {
  lastRequestNs: number;
  paid: Charge;
  income: Charge;
}
