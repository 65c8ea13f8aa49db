import { diameterOf } from "../../../../shared/maths/diameter.js";
import { Graph } from "../../../../shared/maths/graph.js";
import { isUncacheable } from "../../../../shared/plan/names.js";
import type { IspView } from "../../../contracts/isp-view.js";
import type { Named, PassingData, PassingInterest } from "../../../contracts/placement.js";
import { Route } from "../../../contracts/route.js";
import type { Message, Scheme, SchemeRouter } from "../../../contracts/scheme.js";
import { NONE } from "../../../tables/record-pool.js";
import { Forks, linksBetween } from "./forks.js";
import { Hashing, type HashRanges } from "./hashing.js";
import { oncePerRoutes } from "./once-per-routes.js";
import type { CachParameters } from "./parameters.js";

// What an Interest's mark asks for. No placement policy runs beside this scheme, so the mark is free.
const FETCH = 0;
const ONLY_LOOK = 1;
/** Plus the index of the router that is to send a copy to the cache. */
const COPY_AT = 2;

/** Icarus's diameter runs from a consumer or source to another, and each of those has a link of its own. */
const END_LINKS = 2;

export interface DeliveryRule {
  isp: IspView;
  /** Whether the cache fetches a miss where that takes no more links than a copy would. */
  mayBeSymmetric: boolean;
  /** A copy is sent only over fewer links than this. */
  copyLinks: number;
}

export function deliveryRule({ delivery, stretch }: CachParameters, isp: IspView): DeliveryRule {
  const rule = { isp, mayBeSymmetric: delivery === "hybrid-sm", copyLinks: Number.POSITIVE_INFINITY };
  if (delivery === "asymmetric") rule.copyLinks = 0;
  if (delivery === "hybrid-am")
    rule.copyLinks = stretch * (diameterOf(new Graph(isp.routers.length, isp.links)) + END_LINKS);
  return rule;
}

const noForks = (): Map<number, Forks> => new Map();

/**
 * Hash routing in which the Data of a miss takes the ingress's ordinary route. Data can only retrace an Interest, so a
 * cache that is not on that route Nacks, and the ingress asks again.
 */
export class DirectDelivery extends Hashing implements Scheme {
  constructor(
    router: SchemeRouter,
    ranges: HashRanges,
    private readonly rule: DeliveryRule,
  ) {
    super(router, ranges);
  }

  override route(interest: PassingInterest): number {
    const cache = this.cacheOf(interest.name);
    if (cache === NONE) return Route.direct;
    interest.mark = this.fetchesThrough(cache, this.forksFor(interest)) ? FETCH : ONLY_LOOK;
    return Route.towards(cache);
  }

  fetchMiss({ mark }: PassingInterest): boolean {
    return mark === FETCH;
  }

  onRefused(name: number, _route: number, interest: PassingInterest): void {
    const { index, isp } = this.router;
    const [cache, forks] = [this.cacheOf(name), this.forksFor(interest)];
    if (cache === NONE || forks.depthOf(index) === NONE || isUncacheable(name)) return;
    const fork = forks.forkOf(index, cache);
    if (linksBetween(isp, fork, cache) >= this.rule.copyLinks) return;
    interest.mark = COPY_AT + fork;
    this.onInterest(interest);
  }

  /** No Data arrives at a producer's own router, so a fork there makes its copy when the Interest comes. */
  onInterest(interest: PassingInterest): void {
    const { index } = this.router;
    if (interest.mark !== COPY_AT + index) return;
    const forks = this.forksFor(interest);
    if (forks.endsAtProducers && forks.depthOf(index) === 0) this.sendCopy(interest);
  }

  onData(data: PassingData): boolean {
    if (data.interestMark === COPY_AT + this.router.index) this.sendCopy(data);
    return false;
  }

  onMessage({ body }: Message): void {
    this.router.store?.put(body as Pick<Named, "name" | "sizeBytes">);
  }

  private fetchesThrough(cache: number, forks: Forks): boolean {
    const { index, isp } = this.router;
    if (forks.depthOf(index) === NONE) return true;
    const fork = forks.forkOf(index, cache);
    if (fork === cache || !this.rule.mayBeSymmetric) return fork === cache;
    const throughCache = forks.depthOf(cache) + linksBetween(isp, index, cache);
    return throughCache <= forks.depthOf(index) + linksBetween(isp, fork, cache);
  }

  private sendCopy({ name, sizeBytes }: Named): void {
    const { router } = this;
    const cache = this.cacheOf(name);
    const wireBytes = sizeBytes + router.isp.forwarding.dataHeader;
    if (cache !== NONE) router.send(cache, { kind: "copy", sizeBytes: wireBytes, body: { name, sizeBytes } });
  }

  private forksFor({ object }: Named): Forks {
    const { isp } = this.rule;
    const known = oncePerRoutes(this.rule, noForks);
    const destination = isp.destinationOf(object);
    if (!known.has(destination)) known.set(destination, new Forks(isp, destination));
    return known.get(destination)!;
  }
}
