import type { z } from "zod";
import type { SchemeInfo } from "../../shared/scenario/policy.js";
import type { IspView } from "./isp-view.js";
import type { Named, PassingData, PassingInterest } from "./placement.js";

/** A control packet. Its body must be plain data, and nobody may change it once it is sent. */
export interface Message<Body = unknown> {
  /** The name under which the results' `control` counts it. */
  readonly kind: string;
  readonly sizeBytes: number;
  readonly body: Body;
}

/** What a scheme can do with its router's Content Store. */
export interface SchemeStore {
  /** The store's capacity, in packets or in bytes. */
  readonly capacity: number;
  /** Whether that capacity is in bytes. */
  readonly countsBytes: boolean;
  /** Whether the store has the name. */
  has(name: number): boolean;
  /** Stores Data that a message has brought, if the replacement policy takes it. It counts among the `suggestions`. */
  put(data: Pick<Named, "name" | "sizeBytes">): void;
  /** Removes an entry, unless it is pinned or is not there. */
  drop(name: number): void;
  /** A pinned entry stays until it is unpinned. This and `ranking` need a replacement policy with `nextVictim`. */
  setPinned(name: number, pinned: boolean): void;
  /** All entries, in no particular order. */
  entries(): { name: number; sizeBytes: number }[];
  /** The entries, from the last that the replacement policy would give up to the first. */
  ranking(): { name: number; weight: number; sizeBytes: number }[];
  /** Shows the same without making a list. The store must not change meanwhile. */
  visitRanking(visit: (name: number, weight: number, sizeBytes: number, isPinned: boolean) => void): void;
}

/** A router, as a scheme sees it. All that it learns of other routers' state, it learns from messages. */
export interface SchemeRouter {
  /** Its place among the ISP's routers. */
  readonly index: number;
  /** `ISP/name` */
  readonly name: string;
  /** The simulated time, in nanoseconds. */
  readonly nowNs: number;
  readonly isp: IspView;
  /** Its Content Store, if it has one. */
  readonly store: SchemeStore | undefined;
  /** A number in [0, 1) from the router's own seeded stream. */
  random(): number;
  /** Whether the present routes lead to that router. They always do, unless something has failed. */
  canReach(router: number): boolean;
  /**
   * Sends to one router of the ISP. It takes the path of an Interest sent `towards` that router, and overtakes nothing.
   */
  send(to: number, message: Message): void;
  /** Sends only to the next router on that path, which must not be empty. */
  sendOneHop(towards: number, message: Message): void;
  /**
   * Sends to every other router that it can reach. One router's broadcasts arrive in order, but may pass what it
   * `send`s.
   */
  broadcast(message: Message): void;
  /** Sends over one of this router's peering links, which is given by its place in `isp.borders`. */
  sendAcross(border: number, message: Message): void;
  /** The payload that has answered lookups in each other's caches, over one of its peering links, since time 0. */
  lookupBytes(border: number): Readonly<{ lent: number; borrowed: number }>;
  /** Calls `onTimer` once, unless the run's last request has ended by then. */
  setTimer(delayNs: number, timer: number): void;
  /** Whether its PIT has an entry for the name, made for Interests that left with that route. */
  isPending(name: number, route: number): boolean;
  /** Nacks those who wait in that entry, as `mayLeave` does. */
  refusePending(data: Named, route: number): void;
  /** Adds to one of the ISP's `counters` in the results, unless the run is still warming up. */
  count(counter: string, amount?: number): void;
  /** Tells whoever watches a live run what has happened, in plain words. The text is made only if someone does. */
  announce(text: () => string): void;
}

/** A consumer's fetch of an object with chunks. It is the same object from the first chunk to the end. */
export interface DownloadView {
  readonly object: number;
  /** How many chunks the object has. */
  readonly chunks: number;
  /** How many of them the consumer has got. */
  readonly received: number;
  /** The first chunk that the consumer lacks. Under a window above 1, later ones may have come. */
  firstMissing(): number;
  /** Whether the consumer has sent an Interest for the chunk. */
  hasAskedFor(chunk: number): boolean;
}

export interface SchemeInterest extends PassingInterest {
  /** Whether its consumer is in this ISP. */
  readonly isOwn: boolean;
  /** Whether its consumer has been Nacked through `mayLeave` or `refusePending` during this download. */
  readonly prefersReplica: boolean;
  /** Whether it entered the ISP at this router: from a consumer, or from another ISP. */
  readonly entersIsp: boolean;
  /** If it has just come from a peer that asks for a cached copy, the border that it came over; else -1. */
  readonly partnerBorder: number;
  /** Whether a peer asks for a cached copy, here or at a router before this one. */
  readonly isForPartner: boolean;
  /** Whether another router has deflected it `towards` this one. */
  readonly isDeflectedHere: boolean;
}

export interface SchemeData extends PassingData {
  /** Whether it comes from a peer's cache, in answer to an Interest that was sent `across`. */
  readonly isBorrowed: boolean;
  /** Whether its Interest only passed this router: it neither entered the ISP here, nor was given another route. */
  readonly isPassingThrough: boolean;
}

export type RefusalReason = "miss" | "declined" | "congestion" | "duplicate";

/**
 * One router's part of an ISP-wide protocol. Routes are made with `Route`.
 *
 * When the ISP's routes, caches or scheme change during a run, all its routers' instances are stopped at one instant,
 * and new ones are started. The stores keep their entries, unpinned; timers, and messages inside the ISP, are gone.
 * A change of only its `adjustable` parameters restarts nothing.
 */
export interface Scheme {
  /** The scheme starts on this router. */
  start?(): void;
  /** The scheme is about to end or restart. It can still tell a peer. */
  stop?(): void;
  /** A parameter that the scheme lists as `adjustable` has changed. These are all the present values. */
  adjust?(parameters: Record<string, unknown>): void;
  /** An Interest has arrived, and the store has not been searched yet. */
  onInterest?(interest: SchemeInterest): void;
  /** A peer asks for a cached copy. False declines, with a Nack. */
  mayLend?(interest: SchemeInterest): boolean;
  /** The store is about to be searched. False skips that. */
  mayAnswer?(interest: SchemeInterest): boolean;
  /**
   * An Interest that is not yet deflected has missed the store. Returns its `Route`. A peer's Interest is Nacked unless
   * it goes `towards` a router.
   */
  route?(interest: SchemeInterest): number;
  /**
   * An Interest that was deflected here has missed. True, the default, fetches it by the nearest exit, false Nacks it,
   * and a route `across` a border asks that peer first.
   */
  fetchMiss?(interest: SchemeInterest): boolean | number;
  /**
   * An Interest that this router deflected was Nacked, and now takes the ordinary route. Only the reason `miss` means
   * that the name was not there.
   */
  onRefused?(name: number, route: number, interest: PassingInterest, reason: RefusalReason): void;
  /** An Interest has missed the store. True has a consumer of this router answer it. */
  hasReplica?(interest: SchemeInterest): boolean;
  /** An Interest is about to leave the ISP. False Nacks it, and its consumer asks again, preferring a replica. */
  mayLeave?(interest: SchemeInterest): boolean;
  /** Data satisfies a PIT entry. True sets the flag that `onChunk` gets as `advertiseReplica`. */
  onData?(data: PassingData): boolean;
  /** A consumer of this router has got a chunk. */
  onChunk?(download: DownloadView, advertiseReplica: boolean): void;
  /** A download at this router has ended. */
  onDownloadEnd?(download: DownloadView): void;
  /** Data passes. True stores it, and undefined leaves that to the placement policy. */
  shouldStore?(data: SchemeData): boolean | undefined;
  /** The placement policy would remove the entry that answers the Interest. True keeps it. */
  keepAfterHit?(interest: SchemeInterest): boolean;
  /** An entry was stored, or has answered an Interest. */
  onStoreUsed?(name: number): void;
  /** A name has entered or left the store. The hook must not change the store. */
  onStoreChanged?(name: number, isHeld: boolean): void;
  /** A message has come from a router of the ISP. */
  onMessage?(message: Message, from: number): void;
  /** A message has come from a peer. */
  onBorderMessage?(message: Message, border: number): void;
  /** A timer has run out. */
  onTimer?(timer: number): void;
  /** Returns up to `most` of the names that it deflects, for the live dashboard. */
  table?(most: number): { size: number; rows: { name: number; at: string }[] };
}

/** Gives the index of the one router that may hold a packet, or -1. */
export type Homes = (packet: Named) => number;

export interface SchemePolicy<Parameters extends z.ZodObject = z.ZodObject, Setup = unknown>
  extends SchemeInfo<Parameters> {
  readonly kind: "scheme";
  /**
   * Works out, before the run, what all of the ISP's routers are configured with. Each agent that has a part of the
   * ISP calls it, so it must depend on its arguments alone, and no router may learn anything of another through what it gives.
   */
  setUp?(parameters: z.output<Parameters>, isp: IspView): Setup | Promise<Setup>;
  /** For a scheme that keeps each packet at one router. `cache.preload` then gives each store its own packets. */
  homes?(setup: Setup): Homes | undefined;
  create(parameters: z.output<Parameters>, router: SchemeRouter, setup: Setup): Scheme;
}

/** Defines a scheme, which a scenario can then name. */
export function defineScheme<Parameters extends z.ZodObject, Setup = undefined>(
  scheme: Omit<SchemePolicy<Parameters, Setup>, "kind">,
): SchemePolicy<Parameters, Setup> {
  return { ...scheme, kind: "scheme" };
}
