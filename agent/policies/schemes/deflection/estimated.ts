import type { IspView } from "../../../contracts/isp-view.js";
import type { Named } from "../../../contracts/placement.js";
import type { Message, Scheme, SchemeInterest, SchemeRouter } from "../../../contracts/scheme.js";
import { NONE } from "../../../tables/record-pool.js";
import { Centre } from "./centre.js";
import { PopularityCounters } from "./counters.js";
import { cacheOf, type Directory, routeOf, type Table, tableOf } from "./directory.js";
import { censusMessage, type DeflectionMessage, holdingsMessage } from "./messages.js";
import { leastBytesOf, storedPackets, wireBitsOf } from "./objects.js";
import { oncePerRoutes } from "./once-per-routes.js";
import type { OptimalParameters } from "./parameters.js";
import { Placer } from "./placer.js";
import { Region } from "./region.js";
import type { Solver } from "./solver.js";

enum Timer {
  Census,
  Decide,
}

export interface EstimatedSetup {
  isp: IspView;
  parameters: OptimalParameters;
  solver: Solver | undefined;
}

/** A region's placer and its central router, which is -1 if it has no caches. */
interface Part {
  placer: Placer;
  centre: number;
}

/** By router. */
function partsOf({ isp, parameters, solver }: EstimatedSetup): Part[] {
  const everyone = new Float64Array(isp.routers.length).fill(1);
  return Region.forEachRouter(isp, (region) => ({
    placer: new Placer(region, parameters, solver),
    centre: region.rankCaches(everyone)[0] ?? NONE,
  }));
}

/** What an ingress has seen since `fromNs`. */
export class Observation {
  readonly counters = new PopularityCounters();
  requests = 0;
  bits = 0;
  weight = 0;

  constructor(readonly fromNs: number) {}
}

/** A router that counts the requests that enter at it, and deflects as the central router tells it to. */
export class EstimatedPlacement implements Scheme {
  private directory: Directory = { objects: [], caches: [] };
  /** The names that it may have stored, each with its object. */
  private readonly stored = new Map<number, number>();
  private readonly startNs: number;
  private seen: Observation | undefined = undefined;
  private censusDue = false;
  private centre: Centre | undefined = undefined;
  private decisionDue = false;

  constructor(
    private readonly router: SchemeRouter,
    private readonly setup: EstimatedSetup,
  ) {
    this.startNs = router.nowNs;
  }

  start(): void {
    const { router } = this;
    const holdings = new Map<number, number>();
    for (const packet of storedPackets(router)) {
      holdings.set(packet.object, leastBytesOf(router.isp, packet));
      this.stored.set(packet.name, packet.object);
    }
    if (holdings.size > 0) router.send(this.part.centre, holdingsMessage([...holdings]));
  }

  /** Misses are counted in `route`, which never sees the Interests that may not be deflected. */
  onInterest(interest: SchemeInterest): void {
    if (interest.entersIsp && this.router.store?.has(interest.name)) this.count(interest);
  }

  route(interest: SchemeInterest): number {
    this.count(interest);
    return routeOf(this.directory, interest.object);
  }

  shouldStore({ name, object }: Named): boolean {
    if (cacheOf(this.directory, object) !== this.router.index) return false;
    this.stored.set(name, object);
    return true;
  }

  onMessage(received: Message, from: number): void {
    const message = received as DeflectionMessage;
    if (message.kind === "placement") {
      this.adopt(message.body);
      return;
    }
    this.centre ??= new Centre(this.router);
    if (message.kind === "holdings") this.centre.onHoldings(message.body, from);
    else this.centre.onCensus(message.body, from);
    if (this.decisionDue) return;
    // All send their census at one instant. This waits for the farthest, with a margin for queues.
    const { region, parameters } = this.part.placer;
    this.router.setTimer(region.longestDelayNs(this.router.index) + parameters.interval / 10, Timer.Decide);
    this.decisionDue = true;
  }

  onTimer(timer: Timer): void {
    if (timer === Timer.Census) this.census();
    else {
      this.decisionDue = false;
      const directory = this.centre!.decide(this.part.placer);
      if (directory) this.adopt(directory);
    }
  }

  table(most: number): Table {
    return tableOf(this.directory, this.router.isp, most);
  }

  private count(interest: SchemeInterest): void {
    const { placer, centre } = this.part;
    if (interest.partnerBorder !== NONE || centre === NONE) return;
    const { region, parameters } = placer;
    const { isp, nowNs } = this.router;
    const intoIntervalNs = (nowNs - this.startNs) % parameters.interval;
    this.seen ??= new Observation(parameters.observe === "run" ? this.startNs : nowNs - intoIntervalNs);
    const { seen } = this;
    seen.bits += wireBitsOf(isp, interest.sizeBytes);
    seen.weight += region.weightOf(interest.sizeBytes);
    if (interest.chunk !== 0) seen.counters.enlarge(interest.object, leastBytesOf(isp, interest));
    else {
      // N is how many objects of the mean size the caches hold.
      const mostCounters = Math.ceil(parameters.alpha * (region.capacity / (seen.weight / ++seen.requests)));
      seen.counters.count(interest.object, interest.sizeBytes, mostCounters);
    }
    if (!this.censusDue) this.router.setTimer(parameters.interval - intoIntervalNs, Timer.Census);
    this.censusDue = true;
  }

  private census(): void {
    const { placer, centre } = this.part;
    const { counters, fromNs, requests, bits } = this.seen!;
    this.router.send(centre, censusMessage({ ...counters.read(), fromNs, toNs: this.router.nowNs, requests, bits }));
    this.censusDue = false;
    if (placer.parameters.observe === "interval") this.seen = undefined;
  }

  private adopt(directory: Directory): void {
    const { index, store } = this.router;
    this.directory = directory;
    for (const [name, object] of this.stored) {
      if (cacheOf(directory, object) === index) continue;
      store!.drop(name);
      this.stored.delete(name);
    }
  }

  private get part(): Part {
    return oncePerRoutes(this.setup, partsOf)[this.router.index]!;
  }
}
