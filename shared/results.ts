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
  /** Packets that links had no room for. */
  drops: number;
}

export interface RouterResults {
  /** Interests received, from its consumers too. */
  interests: number;
  hits: number;
  /** Data packets received. */
  data: number;
  inserts: number;
  evictions: number;
  /** In its Content Store at the end. */
  entries: number;
  peakPitEntries: number;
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
  drops: number;
}

/** `results.json`: all that the model determines, and nothing else. */
export interface Results {
  version: typeof RESULTS_VERSION;
  seed: number;
  /** The simulated time in which requests counted. */
  measuredSeconds: number;
  totals: Totals;
  isps: Record<string, Totals>;
  /** By `ISP/router`. */
  routers: Record<string, RouterResults>;
  /** The directions that were used. */
  links: LinkResults[];
}

export interface AgentInfo {
  pid: number;
  isps: string[];
  routers: number;
  events: number;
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
  rounds: number;
  eventsPerRound: number;
  /** An embedded run lists its own process. */
  agents: AgentInfo[];
}
