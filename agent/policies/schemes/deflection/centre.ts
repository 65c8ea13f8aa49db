import { NS_PER_SECOND, plural } from "../../../../shared/base/units.js";
import type { SchemeRouter } from "../../../contracts/scheme.js";
import { type Demand, sum, type Wanted } from "./demand.js";
import { type Directory, directoryOf } from "./directory.js";
import { type Census, type Holdings, placementMessage } from "./messages.js";
import { type Allocation, packNearest } from "./packing.js";
import type { Placer } from "./placer.js";

/** The central router's part: it merges the censuses, and places the objects again when the top N has changed. */
export class Centre {
  /** The latest of each ingress. */
  private readonly censuses = new Map<number, Census>();
  /** Where objects are: as it last placed them, or as the routers said at the start. */
  private held = new Map<number, { cache: number; sizeBytes: number }>();
  /** The top N when it last placed them, with their sizes. Empty until it has, so that the first directory lists everything. */
  private top = new Map<number, number>();

  constructor(private readonly router: SchemeRouter) {}

  onCensus(census: Census, ingress: number): void {
    this.censuses.set(ingress, census);
  }

  onHoldings(holdings: Holdings, cache: number): void {
    if (this.top.size > 0) return;
    for (const [object, sizeBytes] of holdings) if (!this.held.has(object)) this.held.set(object, { cache, sizeBytes });
  }

  /** Broadcasts a new directory, and gives it, if there is cause for one. */
  decide(placer: Placer): Directory | undefined {
    const demand = this.estimate(placer);
    const greedy = placer.pack(demand);
    const top = [...greedy.keys()];
    const kept = packNearest(placer.region, demand, top, this.held);
    const keptOverloads = placer.overloads(demand, kept);
    const unchanged =
      top.length === this.top.size && top.every(({ object, sizeBytes }) => this.top.get(object) === sizeBytes);
    if (unchanged && !keptOverloads) return undefined;

    const best = placer.improve(demand, greedy);
    if ("fault" in best && keptOverloads) {
      this.router.count("infeasiblePlacements");
      this.router.announce(() => `keeps the last placement, as ${best.fault}`);
      return undefined;
    }
    const moves = !("fault" in best) && (keptOverloads || this.isWorthMoving(placer, demand, kept, best));
    const directory = this.publish(moves ? best : kept);
    this.top = new Map(top.map(({ object, sizeBytes }) => [object, sizeBytes]));
    return directory;
  }

  /** Censuses are turned into rates before they are added, since they may cover different times. */
  private estimate({ byRouter, parameters }: Placer): Demand {
    const { isp, nowNs } = this.router;
    const requestsPerSecond = new Float64Array(isp.routers.length);
    const bitsPerSecond = new Float64Array(isp.routers.length);
    const listed = new Map<number, Wanted>();
    for (const [object, { sizeBytes }] of this.held) listed.set(object, { object, sizeBytes, rate: 0 });
    for (const [ingress, census] of this.censuses) {
      // An ingress is silent while it sees no requests: its counts still hold, over a longer time.
      const silentNs = Math.floor((nowNs - census.toNs) / parameters.interval) * parameters.interval;
      const seconds = (census.toNs + silentNs - census.fromNs) / NS_PER_SECOND;
      requestsPerSecond[ingress] = census.requests / seconds;
      bitsPerSecond[ingress] = census.bits / seconds;
      for (const [place, object] of census.objects.entries()) {
        const wanted = listed.get(object) ?? { object, sizeBytes: 0, rate: 0 };
        const rate = census.counts[place]! / seconds;
        listed.set(object, wanted);
        wanted.sizeBytes = Math.max(wanted.sizeBytes, census.sizesBytes[place]!);
        wanted.rate += rate;
        if (byRouter) wanted.byRouter = (wanted.byRouter ?? new Map()).set(ingress, rate);
      }
    }
    // The sort is stable, so an object that has a place keeps it against one that is just as popular.
    const wanted = [...listed.values()].sort((a, b) => Math.fround(b.rate) - Math.fround(a.rate));
    return { wanted, requestsPerSecond, bitsPerSecond };
  }

  /**
   * Estimates shuffle objects of like popularity all the time, and each that moves must be fetched again. So they move
   * only if, over as long again as has been observed, that saves more delay than those fetches take.
   */
  private isWorthMoving(placer: Placer, demand: Demand, kept: Allocation, best: Allocation): boolean {
    const { isp, nowNs } = this.router;
    const fromNs = [...this.censuses.values()].reduce((latest, census) => Math.max(latest, census.fromNs), 0);
    const seconds = (nowNs - fromNs) / NS_PER_SECOND;
    let fetches = 0;
    const common: Allocation = new Map();
    for (const [wanted, cache] of best) {
      // The gaps that others leave may be too small for an object, which is then fetched at every request.
      if (!kept.has(wanted)) fetches -= wanted.rate * seconds;
      else common.set(wanted, cache);
      if (this.held.has(wanted.object) && kept.get(wanted) !== cache) fetches++;
    }
    const exits = isp.borders.filter(({ relation }) => relation === "transit" || relation === "provider");
    const fetchNs = sum(exits.map(({ delayNs }) => delayNs)) / Math.max(1, exits.length);
    const savedNs = (placer.delayNs(demand, kept) - placer.delayNs(demand, common)) * seconds;
    return savedNs > fetches * fetchNs;
  }

  private publish(allocation: Allocation): Directory | undefined {
    const { router, held: before } = this;
    this.held = new Map([...allocation].map(([{ object, sizeBytes }, cache]) => [object, { cache, sizeBytes }]));
    const stayed = [...this.held].filter(([object]) => before.has(object));
    const moved = stayed.filter(([object, { cache }]) => before.get(object)!.cache !== cache).length;
    const added = allocation.size - stayed.length;
    const removed = before.size - stayed.length;
    const changes = this.top.size === 0 ? allocation.size : added + moved + removed;
    if (changes === 0) return undefined;

    const directory = directoryOf(allocation);
    router.broadcast(placementMessage(directory, changes));
    router.count("placements");
    router.count("objectsMoved", moved);
    router.announce(() => `places ${plural(added, "new object")}, moves ${moved} and gives up ${removed}`);
    return directory;
  }
}
