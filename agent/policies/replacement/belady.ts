import { z } from "zod";
import { InputError } from "../../../shared/base/errors.js";
import { plural } from "../../../shared/base/units.js";
import { isUncacheable } from "../../../shared/plan/names.js";
import type { ReplacementSetting } from "../../../shared/scenario/policy.js";
import { defineReplacement, type Replacement, type StoreView } from "../../contracts/replacement.js";
import { NameCounts } from "../../tables/name-counts.js";
import { NONE } from "../../tables/record-pool.js";
import { SlotOrder } from "../../tables/slot-order.js";
import { findNextUses, type NextUses } from "./next-uses.js";

/** At the consumers' own router, these store all Data. */
const STORE_ALL = ["lce", "lcl", "edge"];

/** The store's Interests are its router's part of the trace, one for one, so their count is the place in that. */
class Belady implements Replacement {
  /** By worth. */
  private readonly order = new SlotOrder();
  /** The next request for each name whose Data is awaited, if it has one. */
  private readonly awaited = new NameCounts();
  private place = 0;
  /** The name of the last miss, until its Data comes. */
  private lastMiss = NONE;
  /** Of the Data that came last. */
  private incomingWorth = 0;
  private incomingWeight = 0;

  constructor(
    private readonly mayBypass: boolean,
    private readonly store: StoreView,
    private readonly uses: NextUses,
    private readonly routerName: string,
  ) {}

  missed(name: number): void {
    const next = this.advance();
    this.takeAwaited(name);
    if (next > 0) this.awaited.set(name, next);
    if (!isUncacheable(name)) this.lastMiss = name;
  }

  hit(slot: number): void {
    if (this.order.keyAt(slot) !== this.worthOf(this.place)) throw this.strayInterest();
    this.order.remove(slot);
    this.order.add(slot, this.worthOf(this.advance()));
  }

  admit(name: number, weight: number): boolean {
    const { store, order } = this;
    if (name === this.lastMiss) this.lastMiss = NONE;
    if (store.used > 0 && weight !== this.incomingWeight) store.count("beladySizeChanges");
    this.incomingWeight = weight;
    this.incomingWorth = this.worthOf(this.takeAwaited(name));
    return !this.mayBypass || store.used + weight <= store.capacity || this.incomingWorth > order.keyAt(order.lowest);
  }

  inserted(slot: number): void {
    this.order.add(slot, this.incomingWorth);
  }

  victim(): number {
    return this.order.lowest;
  }

  nextVictim(slot: number): number {
    return this.order.above(slot);
  }

  removed(slot: number): void {
    this.order.remove(slot);
  }

  /** Goes past a request, and gives the place of the next for its name. */
  private advance(): number {
    if (this.place === this.uses.next.length) throw this.strayInterest();
    if (this.lastMiss !== NONE) this.store.count("beladyOverlaps");
    return this.uses.next[this.place++]!;
  }

  /** A miss in the warm-up costs nothing, so Data that is asked for again within it is worth less than any other. */
  private worthOf(next: number): number {
    if (next === 0) return Number.NEGATIVE_INFINITY;
    return next < this.uses.warmup ? -next - this.uses.next.length : -next;
  }

  private takeAwaited(name: number): number {
    const next = this.awaited.countOf(name);
    if (next > 0) this.awaited.delete(name);
    return next;
  }

  private strayInterest(): InputError {
    return new InputError(
      `belady at ${this.routerName} got an Interest from another router, which it cannot foresee from the trace. ` +
        "Use a forwarding strategy that keeps to the best routes, or give that router another replacement policy.",
    );
  }
}

function refuse({ stores, placement, scheme, demand, catalog, transfer, mayChange }: ReplacementSetting) {
  if (demand?.kind !== "trace")
    return "reads the future from a trace, and this ISP has none. Give it demand.trace, or use perfect-lfu.";
  const later = stores.find(({ hearsNeighbours }) => hearsNeighbours);
  if (later) {
    return (
      `must be the first to see a trace's requests, but ${later.router} gets Interests from other routers. ` +
      "Use cache.at or cache.overrides to keep it to routers that have only their own consumers behind them."
    );
  }
  if (scheme !== "none") return `cannot foresee what the scheme ${scheme} does with a store. Set scheme to none.`;
  if (!STORE_ALL.includes(placement))
    return `is a bound only if it is offered all Data, but the placement ${placement} keeps some out. Remove cache.placement.`;
  if (stores.some(({ isPreloaded }) => isPreloaded))
    return "starts with an empty store. Use run.warmup in place of cache.preload.";
  if (catalog.chunk !== undefined)
    return "cannot foresee the order of chunks, which depends on its hits. Remove catalog.chunk.";
  if (catalog.freshness !== undefined) return "is no bound if entries go stale. Remove catalog.freshness.";
  if (transfer.tries! > 1) return "cannot foresee which requests are sent again. Set transfer.tries to 1.";
  if (mayChange) return "cannot foresee what events do to its Interests. Run it without events, and not live.";
  return undefined;
}

/** Belady, "A Study of Replacement Algorithms for a Virtual-Storage Computer". */
export const belady = defineReplacement({
  name: "belady",
  summary: "Evicts the entry that the trace asks for last. It is a bound, which no real store can reach.",
  parameters: z.object({
    bypass: z.boolean().default(false).describe("Whether to keep out Data that is needed later than every entry"),
  }),
  stateClasses: [Belady],
  refuse: (_, setting) => refuse(setting),
  warn({ beladyOverlaps, beladySizeChanges }) {
    const reasons = [
      beladyOverlaps && `${plural(beladyOverlaps, "request")} came before the Data of the last miss (space them out)`,
      beladySizeChanges && "its objects differ in size (size the store in packets)",
    ].filter(Boolean);
    return reasons.length > 0 ? `belady is no strict bound here, as ${reasons.join(", and ")}.` : undefined;
  },
  setUp: async (_, isp, routers) => ({ isp, uses: await findNextUses(isp, routers) }),
  create: ({ bypass }, store, { isp, uses }) =>
    new Belady(bypass, store, uses.get(store.routerIndex)!, `${isp.name}/${isp.routers[store.routerIndex]}`),
});
