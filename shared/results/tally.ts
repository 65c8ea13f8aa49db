import type { DistributionCounts } from "../maths/bins.js";
import type { NameSample } from "../maths/distinct-names.js";
import type { MeasureTally } from "./measures.js";

/**
 * What happened at one router to the requests that count. A router's events have one order on every partition, and
 * routers are added up in a fixed order, so even a sum that passes 2^53 comes out the same everywhere.
 */
export class RouterCounts {
  // The packets that it forwarded. These come first, to share a cache line.
  interests = 0;
  data = 0;
  inserts = 0;
  evictions = 0;
  /** Interests of the ISP's own consumers that it sent on. */
  linksCrossed = 0;
  peakPitEntries = 0;
  hits = 0;

  // The requests of its own consumers.
  requests = 0;
  cacheHits = 0;
  aggregated = 0;
  replicaHits = 0;
  originFetches = 0;
  failed = 0;
  // The failed ones, by what the consumer saw at its last try.
  failedTimeout = 0;
  failedPitFull = 0;
  failedNoRoute = 0;
  failedRouterDown = 0;
  failedDuplicate = 0;
  failedScheme = 0;
  delayNs = 0;
  milliHops = 0;
  deliveredBytes = 0;
  cacheHitBytes = 0;
  originBytes = 0;
  /** The links on their ordinary routes, as far as the one that leaves the ISP. */
  routeLinks = 0;
  retransmissions = 0;
  /** Cache hits on what an earlier Interest of the same request had fetched. Their bytes count as the origin's. */
  retryHits = 0;
  // Their downloads, where objects have chunks. One is shared if any of its chunks was aggregated or from a replica.
  downloads = 0;
  downloadsCompleted = 0;
  downloadsFailed = 0;
  downloadsShared = 0;
  downloadNs = 0;
  chunksShared = 0;
  chunksOfShared = 0;

  // What is rarer on a packet's way.
  removals = 0;
  transitBytes = 0;
  peeringBytes = 0;
  freeRiddenBytes = 0;
  produced = 0;
  producedBytes = 0;
  /** In an ISP with preloads: the entries that its scheme removed as it started, in the warm-up too. */
  droppedAtStart = 0;
  suggestions = 0;
  /** Interests that found its PIT full. */
  pitRefusals = 0;
  /** Data that nobody waited for any more. */
  lateData = 0;

  // Its tables.
  entries = 0;
  peakTableEntries = 0;
}

/** What was sent into one end of a link. */
export class PortCounts {
  interests = 0;
  data = 0;
  nacks = 0;
  /** The payload of the Data. */
  dataBytes = 0;
  /** Of all packets, headers included. */
  bytes = 0;
  queueDrops = 0;
  lossDrops = 0;
  downDrops = 0;
  hopLimitDrops = 0;
}

/** The packets that some links lost, by cause. */
export interface Drops {
  queue: number;
  loss: number;
  linkDown: number;
  hopLimit: number;
}

export function dropsAt({ queueDrops, lossDrops, downDrops, hopLimitDrops }: PortCounts): Drops {
  return { queue: queueDrops, loss: lossDrops, linkDown: downDrops, hopLimit: hopLimitDrops };
}

export function addDrops(parts: readonly Drops[]): Drops {
  const sum = (cause: keyof Drops): number => parts.reduce((drops, part) => drops + part[cause], 0);
  return { queue: sum("queue"), loss: sum("loss"), linkDown: sum("linkDown"), hopLimit: sum("hopLimit") };
}

export function allDrops({ queue, loss, linkDown, hopLimit }: Drops): number {
  return queue + loss + linkDown + hopLimit;
}

/** Control messages of one kind: how many were sent, how many links they crossed, and the bytes on those links. */
export interface ControlCounts {
  messages: number;
  packets: number;
  bytes: number;
}

/** The Data payload that came in at a port with a price: in all, and in each interval of the measured time. */
export interface MeterReading {
  port: number;
  bytes: number;
  samples: Float64Array;
}

/** What became of the requests that one group made at one router. */
export class GroupCounts {
  requests = 0;
  cacheHits = 0;
  aggregated = 0;
  replicaHits = 0;
  originFetches = 0;
  failed = 0;
  delayNs = 0;
  milliHops = 0;
  deliveredBytes = 0;
  cacheHitBytes = 0;
  originBytes = 0;
  retransmissions = 0;
  retryHits = 0;
  downloads = 0;
  downloadsCompleted = 0;
  downloadsFailed = 0;
  downloadNs = 0;
}

export interface GroupTally {
  name: string;
  /** The agent's routers at which it has asked, in ascending order. */
  routers: Int32Array;
  counts: GroupCounts[];
  /** Absent where ISPs have none of their own. */
  distributions?: DistributionCounts | undefined;
}

export interface IspTally {
  isp: number;
  /** The routers that the agent ran, in ascending order. */
  routers: Int32Array;
  counts: RouterCounts[];
  /** What their stores hold at the end. */
  cached: NameSample;
  control: [kind: string, counts: ControlCounts][];
  counters: { router: number; name: string; sum: number }[];
  groups: GroupTally[];
}

/** Some values, summed so that their mean and deviation can be merged with others'. */
export interface Spread {
  count: number;
  sum: number;
  /** Of their distances from their own mean. */
  squares: number;
}

/** What an ISP pays to others than ISPs. A private one may not know when the run ends, so nothing here depends on that. */
export interface OwnCosts {
  /** For its own transit links; and the parts of that which are billed by volume and by percentile. */
  transitBill: number;
  byVolume: number;
  byPercentile: number;
  /** What its caches cost for a month, from each time on. */
  caches: [fromNs: number, monthly: number][];
}

/** All that an ISP's totals need of its inside. It is all that a private ISP tells of it. */
export interface IspSums {
  /** Over its routers: of the peaks the highest, and of the rest the sum. */
  counts: RouterCounts;
  chr: Spread;
  cf: Spread;
  cer: Spread;
  /** In its stores at the end. */
  distinctNames: number;
  /** The payload that its producers, and the origins beyond its transit links, sent. */
  originSentBytes: number;
  /** On its inner links and its transit links. */
  drops: Drops;
  /** A private ISP keeps these to itself, unless it discloses them. */
  costs?: OwnCosts | undefined;
  control: [kind: string, counts: ControlCounts][];
  counters: [name: string, sum: number][];
}

/** What an agent hands in at the end of a run. */
export interface AgentTally {
  isps: IspTally[];
  /** What a private ISP's agent gives in place of `isps`. */
  privateIsp?: { isp: number; sums: IspSums } | undefined;
  /** For each ISP, or under -1 for all of them. */
  distributions: { isp: number; counts: DistributionCounts }[];
  /** If the scenario has `run.measure`. A private ISP keeps it to itself. */
  measures?: MeasureTally | undefined;
  meters: MeterReading[];
  /** The ports that were used. */
  ports: Int32Array;
  portCounts: PortCounts[];
  /** For each of those ports, the longest that a packet waited in its queue. */
  longestWaitsNs: Float64Array;
  /** When its last request was issued. */
  lastRequestNs: number;
  events: number;
  /** The longest chain of events, across all agents, that ends with its last. */
  pathEvents: number;
  rounds: number;
  /** How many packets it sent to other agents. */
  packetsSent: number;
}

/** How far an agent has come. */
export interface AgentProgress {
  nowNs: number;
  /** Requests issued, those of the warm-up too. */
  requests: number;
}
