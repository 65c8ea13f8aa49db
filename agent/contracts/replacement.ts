import type { z } from "zod";
import type { ReplacementInfo } from "../../shared/scenario/policy.js";
import type { SlotLinks } from "../tables/slot-list.js";
import type { IspView } from "./isp-view.js";

/** What a replacement policy sees of its Content Store. Entries are known by their slots: small whole numbers. */
export interface StoreView {
  /** Its router's place among those of the ISP. */
  readonly routerIndex: number;
  /** The store's capacity, in packets or in bytes: the unit of `weightOf`. */
  readonly capacity: number;
  /** The weight of all entries. */
  readonly used: number;
  /** Room for two neighbours of each slot, for a policy that keeps its entries in linked lists. */
  readonly links?: SlotLinks;
  /** The name of the entry in a slot. */
  nameAt(slot: number): number;
  /** How much of the capacity the entry takes: 1, or its size in bytes. */
  weightOf(slot: number): number;
  /** A number in [0, 1) from the router's own seeded stream. */
  random(): number;
  /** Adds to one of the ISP's `counters` in the results, unless the run is still warming up. */
  count(counter: string, amount?: number): void;
}

/** Decides which entry a full Content Store gives up. Each store has an instance of its own. */
export interface Replacement {
  /** Data is about to be stored, and no room has been made yet. False keeps it out. */
  admit?(name: number, weight: number): boolean;
  /** An entry has been stored. */
  inserted(slot: number): void;
  /** An entry has answered an Interest. */
  hit(slot: number): void;
  /** An Interest has missed the store. */
  missed?(name: number): void;
  /** Returns the slot of the entry to evict. The store is not empty. */
  victim(): number;
  /** Guesses the victim without changing anything. It is only for speed. */
  likelyVictim?(): number;
  /** Returns the slot to evict after this one, or -1. Schemes that pin entries need it. */
  nextVictim?(slot: number): number;
  /** An entry is about to go: as the victim, or for another reason, such as going stale. */
  removed(slot: number, evicted: boolean): void;
}

export interface ReplacementPolicy<Parameters extends z.ZodObject = z.ZodObject, Setup = unknown>
  extends ReplacementInfo<Parameters> {
  readonly kind: "replacement";
  /**
   * Works out what its stores are given, before the run and whenever an event changes the ISP's caches or scheme. Each
   * agent calls it for the routers that it runs, so what a store is given must not depend on which others are among them.
   */
  setUp?(parameters: z.output<Parameters>, isp: IspView, routers: readonly number[]): Setup | Promise<Setup>;
  create(parameters: z.output<Parameters>, store: StoreView, setup: Setup): Replacement;
}

/** Defines a replacement policy, which a scenario can then name. */
export function defineReplacement<Parameters extends z.ZodObject, Setup = undefined>(
  policy: Omit<ReplacementPolicy<Parameters, Setup>, "kind">,
): ReplacementPolicy<Parameters, Setup> {
  return { ...policy, kind: "replacement" };
}
