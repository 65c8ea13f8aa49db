import type { Named } from "../../placement/placement.js";
import { NONE } from "../../tables/record-pool.js";
import type { IspView } from "../isp-view.js";
import type { Message, Scheme, SchemeInterest, SchemeRouter } from "../scheme.js";
import { entriesOf } from "./caches.js";
import { Centre } from "./centre.js";
import { PopularityCounters } from "./counters.js";
import { cacheOf, type Directory, routeOf, type Table, tableOf } from "./directory.js";
import { type DeflectionMessage, holdingsMessage, reportMessage } from "./messages.js";
import { objectBytesOf, objectOf, wireBitsOf } from "./objects.js";
import type { OptimalParameters } from "./parameters.js";
import { Planner } from "./planner.js";
import { Region } from "./region.js";
import type { Solver } from "./solver.js";

enum Timer {
  Report,
  Decide,
}

export interface EstimatedSetup {
  popularity: "estimated";
  regionOf: Int32Array;
  /** A region without caches has no centre: -1. */
  regions: { planner: Planner; solver: Solver | undefined; centre: number }[];
}

export async function setUpEstimated(parameters: OptimalParameters, isp: IspView): Promise<EstimatedSetup> {
  const { regions, regionOf } = Region.split(isp);
  const everyone = new Float64Array(isp.routers.length).fill(1);
  const equipped = regions.map(async (region) => {
    const planner = new Planner(region, parameters);
    return { planner, solver: await planner.solverFor(), centre: region.rankCaches(everyone)[0] ?? NONE };
  });
  return { popularity: "estimated", regionOf, regions: await Promise.all(equipped) };
}

/** What an ingress has seen since `fromNs`. */
class Observation {
  readonly counters = new PopularityCounters();
  requests = 0;
  bits = 0;
  weight = 0;

  constructor(readonly fromNs: number) {}
}

/** A router that counts the requests that enter at it, and deflects as the central router tells it to. */
export class EstimatedPlacement implements Scheme {
  private directory: Directory = { objects: [], caches: [] };
  /** The names that it may have stored. */
  private readonly stored = new Set<number>();
  private readonly startNs: number;
  private seen: Observation | undefined = undefined;
  private reportDue = false;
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
    for (const { name, sizeBytes } of entriesOf(router)) {
      const object = objectOf(router.isp, name);
      holdings.set(object, (holdings.get(object) ?? 0) + sizeBytes);
      this.stored.add(name);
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
    this.stored.add(name);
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
    else this.centre.onReport(message.body, from);
    if (this.decisionDue) return;
    // All report at one instant. This waits for the farthest, with a margin for queues.
    const { region, parameters } = this.part.planner;
    this.router.setTimer(region.longestDelayNs(this.router.index) + parameters.interval / 10, Timer.Decide);
    this.decisionDue = true;
  }

  onTimer(timer: Timer): void {
    if (timer === Timer.Report) this.report();
    else {
      this.decisionDue = false;
      const directory = this.centre!.decide(this.part.planner, this.part.solver);
      if (directory) this.adopt(directory);
    }
  }

  table(most: number): Table {
    return tableOf(this.directory, this.router.isp, most);
  }

  private count(interest: SchemeInterest): void {
    const { planner, centre } = this.part;
    if (interest.chunk !== 0 || interest.partnerBorder !== NONE || centre === NONE) return;
    const { region, parameters } = planner;
    const { isp, nowNs } = this.router;
    const intoIntervalNs = (nowNs - this.startNs) % parameters.interval;
    this.seen ??= new Observation(parameters.observe === "run" ? this.startNs : nowNs - intoIntervalNs);
    const { seen } = this;
    const sizeBytes = objectBytesOf(isp, interest);
    seen.requests++;
    seen.bits += wireBitsOf(isp, sizeBytes);
    seen.weight += region.weightOf(sizeBytes);
    // N is how many objects of the mean size the caches hold.
    const mostCounters = Math.ceil(parameters.alpha * (region.capacity / (seen.weight / seen.requests)));
    seen.counters.count(interest.object, sizeBytes, mostCounters);
    if (!this.reportDue) this.router.setTimer(parameters.interval - intoIntervalNs, Timer.Report);
    this.reportDue = true;
  }

  private report(): void {
    const { planner, centre } = this.part;
    const { counters, fromNs, requests, bits } = this.seen!;
    this.router.send(centre, reportMessage({ ...counters.read(), fromNs, toNs: this.router.nowNs, requests, bits }));
    this.reportDue = false;
    if (planner.parameters.observe === "interval") this.seen = undefined;
  }

  private adopt(directory: Directory): void {
    const { isp, index, store } = this.router;
    this.directory = directory;
    for (const name of this.stored) {
      if (cacheOf(directory, objectOf(isp, name)) === index) continue;
      store!.drop(name);
      this.stored.delete(name);
    }
  }

  private get part(): EstimatedSetup["regions"][number] {
    return this.setup.regions[this.setup.regionOf[this.router.index]!]!;
  }
}
