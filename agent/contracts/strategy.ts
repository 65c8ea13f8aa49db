import type { z } from "zod";
import type { StrategyInfo } from "../../shared/scenario/policy.js";
import type { Named } from "./placement.js";

/** What a strategy sees of its router. */
export interface StrategyRouter {
  /** `ISP/name` */
  readonly name: string;
  readonly nowNs: number;
  /** A number in [0, 1) from the router's own seeded stream. */
  random(): number;
  /** Calls `onTimer` once, unless the run's last request has ended by then. */
  setTimer(delayNs: number, timer: number): void;
  /** Adds to one of the ISP's `counters` in the results, unless the run is still warming up. */
  count(counter: string, amount?: number): void;
}

/** A link on which an Interest can go on. */
export interface NextHop {
  /** The router's own number for the link, which stays the same for the whole run. */
  readonly face: number;
  /** What lies at the far end: a router's `ISP/name`, another ISP's name, or `origin`. */
  readonly to: string;
  /**
   * The cost of the cheapest route that starts with this link and does not come back, as far as the producer or the exit
   * from the ISP. It is a sum of IGP weights, or of delays in ms where no weight is given.
   */
  readonly cost: number;
  /** Whether it leads closer to the exit. Interests that take only such hops can make no loop. */
  readonly isLoopFree: boolean;
  readonly leavesIsp: boolean;
  /** The link's propagation delay. */
  readonly delayNs: number;
  /** Infinite if the link has no bandwidth. */
  readonly bitsPerSecond: number;
  /** How long a packet that is sent now would wait in this router's queue. Data comes back through the far end's. */
  readonly queueNs: number;
}

/** What has been sent for a PIT entry on one next hop. */
export interface OutRecord {
  readonly hop: NextHop;
  /** How many Interests have been sent on the hop. */
  readonly attempts: number;
  /** When the last was sent. */
  readonly sentNs: number;
  /** Whether the last has been Nacked. */
  readonly isRefused: boolean;
}

/** A PIT entry, as every hook shows it. */
export interface Pending<State = unknown> extends Named {
  /** Names with one destination have the same routes. It stands where NFD has a FIB entry's prefix. */
  readonly destination: number;
  /** Whether it can only take the best next hop, because a scheme has deflected it or its HopLimit is used up. That hop then has no cost. */
  readonly isBound: boolean;
  /** Whatever the strategy keeps for the entry. It starts undefined. */
  state: State | undefined;
}

/** A PIT entry and the last Interest that has joined it. The object is used again for the next: do not keep it. */
export interface PendingInterest<State = unknown> extends Pending<State> {
  /** Links crossed since the consumer's router. */
  readonly hopsUp: number;
  /** Whether it entered the ISP at this router: from a consumer, or from another ISP. */
  readonly entersIsp: boolean;
  /** Whether the same consumer or downstream router was already waiting in the entry. */
  readonly isRetransmission: boolean;
  /** How often the entry has been sent upstream. It is 0 for a new one, and again once the last Interest has expired. */
  readonly attempts: number;
  /** When that last happened. */
  readonly sentNs: number;
  /** Whether an Interest that was sent for the entry has neither been Nacked nor expired. */
  readonly isAwaited: boolean;
  /** Whether it is a scout, which another router has sent to look for a cached copy. */
  readonly isScout: boolean;
  /**
   * Where it can go, from the cheapest, and never empty. The link that it came over is left out, unless there is no other.
   * Only links of valley-free routes leave the ISP. A scout can go to any of its `neighbours`.
   */
  readonly nextHops: readonly NextHop[];
  /** The links to other routers of the ISP, but for the one that it came over. Those that lead to no exit cost infinity. */
  readonly neighbours: readonly NextHop[];
  outRecord(hop: NextHop): OutRecord | undefined;
  /** Sends it on one of its `nextHops`, by default the best. With a new nonce, no router takes it for a duplicate. */
  send(hop?: NextHop, options?: { newNonce?: boolean }): void;
  /** Sends a copy to one of its `neighbours` as a scout. That is Nacked unless it finds the Data within `hops` links. */
  scout(neighbour: NextHop, hops: number): void;
  /** Nacks all who wait, and ends the entry. */
  refuse(): void;
  /** Calls `onTimer` once with this entry, unless the entry has ended by then. */
  setTimer(delayNs: number, timer: number): void;
}

/** Data that answers an Interest which the strategy has sent. */
export interface Answer<State = unknown> extends Pending<State> {
  /** The next hop that has answered. */
  readonly from: NextHop;
  /** The time since the last Interest was sent on that hop. */
  readonly rttNs: number;
  /** Whether Data from another hop has already satisfied the entry. */
  readonly isLate: boolean;
}

/** A PIT entry whose Interests have all expired. */
export interface Expired<State = unknown> extends Pending<State> {
  readonly outRecords: readonly OutRecord[];
}

export type NackCause = "congestion" | "duplicate" | "no-route" | "declined";

/** Decides when and where a router sends Interests upstream. Each router has an instance of its own. */
export interface Strategy<State = unknown> {
  /** An Interest has missed the store and joined its PIT entry. It goes no further unless this hook sends it. */
  onInterest(interest: PendingInterest<State>): void;
  /** Data answers an Interest that the router has sent. */
  onData?(data: Answer<State>): void;
  /**
   * A next hop has refused. The Nack goes downstream, unless the entry awaits another answer or this hook sets a timer
   * for it.
   */
  onNack?(interest: PendingInterest<State>, from: NextHop, cause: NackCause): void;
  /** All Interests of a PIT entry have expired. */
  onExpiry?(entry: Expired<State>): void;
  /** A timer of the router, or of a PIT entry, has run out. */
  onTimer?(timer: number, interest: PendingInterest<State> | undefined): void;
}

export interface StrategyPolicy<Parameters extends z.ZodObject = z.ZodObject, State = unknown>
  extends StrategyInfo<Parameters> {
  readonly kind: "strategy";
  create(parameters: z.output<Parameters>, router: StrategyRouter): Strategy<State>;
}

/** Defines a forwarding strategy, which a scenario can then name. */
export function defineStrategy<Parameters extends z.ZodObject, State = unknown>(
  strategy: Omit<StrategyPolicy<Parameters, State>, "kind">,
): StrategyPolicy<Parameters, State> {
  return { ...strategy, kind: "strategy" };
}
