import type { Settings } from "../../shared/plan/plan.js";
import type { GroupCounts, RouterCounts } from "../../shared/results/tally.js";
import type { Clock } from "../engine/clock.js";
import {
  AT_HOME,
  isFromOrigin,
  Kind,
  LOCAL_FIRST,
  MEASURED,
  NackReason,
  Outcome,
  type Packet,
  RETRY,
  RETRY_HIT,
} from "../engine/packet.js";
import type { Application } from "../ndn/forwarder.js";
import type { Router } from "../ndn/router.js";
import { NONE } from "../tables/record-pool.js";
import type { Demand, Demands } from "./demands.js";
import { Downloads } from "./downloads.js";
import type { Measurer } from "./measurer.js";
import { PendingRequests } from "./pending-requests.js";

export type FailureCause = Exclude<keyof RouterCounts & `failed${string}`, "failed">;

const FAILED_BY_NACK = {
  [NackReason.Congestion]: "failedPitFull",
  [NackReason.Duplicate]: "failedDuplicate",
  [NackReason.NoRoute]: "failedNoRoute",
  [NackReason.Subordinate]: "failedScheme",
  [NackReason.Declined]: "failedScheme",
} as const;

/**
 * The consumers of all of an agent's routers. They account for every request that they issue.
 * They never call the forwarder: a method that writes an Interest into `interest` gives its token, or else -1.
 */
export class Consumers implements Application {
  /** Objects asked for. */
  issued = 0;
  lastRequestNs = 0;
  /** Whether they do more than ask once and wait. If not, `nextInterest` and `timeOut` need never be called. */
  readonly areActive: boolean;
  protected readonly pending: PendingRequests;
  private readonly downloads: Downloads | undefined;
  /** Requests to send again as soon as the event at hand is over. */
  private readonly toResend: number[] = [];
  private readonly warmupNs: number;
  private readonly measuredFromNs: number;
  private readonly timeoutNs: number;
  private readonly mostTries: number;

  constructor(
    private readonly clock: Clock,
    protected readonly interest: Packet,
    private readonly routers: readonly Router[],
    private readonly demands: Demands,
    settings: Settings,
  ) {
    const { catalog, transfer, forwarding } = settings;
    this.warmupNs = settings.warmupNs;
    this.measuredFromNs = settings.measuring.fromNs;
    this.timeoutNs = transfer.timeout!;
    this.mostTries = transfer.tries!;
    this.downloads = catalog.chunk === undefined ? undefined : new Downloads(clock, settings, catalog.chunk, demands);
    // A PIT may be late in noticing that an Interest has expired, and a closed loop must not be.
    const needsTimers = this.mostTries > 1 || this.timeoutNs < forwarding.lifetime || settings.hasClosedLoops === true;
    this.areActive = catalog.chunk !== undefined || needsTimers;
    this.pending = new PendingRequests(this.areActive);
  }

  /** Asks for the object of the request's event at hand. If that has chunks, their Interests come from `nextInterest`. */
  ask(router: Router): number {
    const { interest: request } = this;
    this.issued++;
    if (this.downloads === undefined) return this.open(router, request.nonce, request.mark);
    this.downloads.start(router, request.nonce, request.name, request.sizeBytes, request.mark);
    return NONE;
  }

  get areWaiting(): boolean {
    return this.pending.size > 0;
  }

  /** For `ReadAhead`: the record of a request. */
  touch(token: number): number {
    return this.pending.tries(token);
  }

  /** The next Interest that is due at this instant, if any. */
  nextInterest(): number {
    const { interest, pending, downloads } = this;
    for (let token = this.toResend.pop(); token !== undefined; token = this.toResend.pop()) {
      const isOpen = pending.tries(token) > 0;
      if (isOpen) this.resend(token);
      pending.letGo(token);
      if (isOpen) return token;
    }
    const download = downloads?.nextToAsk();
    if (download === undefined) return NONE;
    const { chunkBytes } = downloads!;
    interest.chunk = download.nextChunk++;
    interest.name = download.object + interest.chunk;
    interest.sizeBytes = Math.min(chunkBytes, download.sizeBytes - interest.chunk * chunkBytes);
    interest.flags = this.demands.at(download.demand).flags;
    download.inFlight++;
    const token = this.open(download.router, download.place, download.rank);
    if (download.prefersReplica) interest.flags |= LOCAL_FIRST;
    return token;
  }

  nextTimeoutNs(): number {
    const token = this.pending.oldest;
    return token === NONE ? Number.POSITIVE_INFINITY : this.pending.sentNs(token) + this.timeoutNs;
  }

  /** Deals with the request whose time has run out. */
  timeOut(): void {
    const { pending } = this;
    const token = pending.oldest;
    const router = this.routers[pending.router(token)]!;
    this.downloadOf(token)?.narrow(pending.chunk(token));
    if (pending.tries(token) < this.mostTries) this.tryAgain(router, token);
    else {
      pending.hold(token);
      this.fail(router, token, "failedTimeout");
      pending.letGo(token);
    }
  }

  onData(router: Router, token: number, data: Packet): void {
    if (this.pending.tries(token) > 0) {
      if (this.end(router, token, data.code)) countAnswer(router.counts, data);
      this.downloads?.onChunk(this.downloadOf(token)!, data);
    } else if (data.flags & MEASURED) router.counts.lateData++;
    this.pending.letGo(token);
  }

  /** After most Nacks, asking again at once would get the same answer, so the consumer waits for its timeout. */
  onNack(router: Router, token: number, reason: NackReason): void {
    const { pending } = this;
    const tries = pending.tries(token);
    const download = tries > 0 ? this.downloadOf(token) : undefined;
    if (download && reason === NackReason.Subordinate) {
      download.prefersReplica = true;
      this.queueResend(token);
    } else if (tries === this.mostTries)
      this.fail(router, token, router.isDown ? "failedRouterDown" : FAILED_BY_NACK[reason]);
    else if (tries > 0 && reason === NackReason.Duplicate) this.tryAgain(router, token);
    pending.letGo(token);
  }

  onForgotten(router: Router, token: number): void {
    if (!this.areActive) this.fail(router, token, "failedTimeout");
    this.pending.letGo(token);
  }

  /** The packet at hand has the name, the size and the flags of the request. */
  protected open(router: Router, owner: number, rank: number): number {
    const { nowNs } = this.clock;
    this.lastRequestNs = nowNs;
    if (nowNs >= this.warmupNs) {
      router.counts.requests++;
      router.counts.routeLinks += router.isp.fib.routeLength(router.index, this.interest);
    }
    this.express(router, this.interest.flags | (nowNs >= this.warmupNs ? MEASURED : 0));
    this.interest.firstNonce = this.interest.nonce;
    return this.pending.open(this.interest, router.id, owner, rank, nowNs);
  }

  private tryAgain(router: Router, token: number): void {
    this.pending.countTry(token);
    if (this.pending.issuedNs(token) >= this.warmupNs) router.counts.retransmissions++;
    this.queueResend(token);
  }

  private queueResend(token: number): void {
    this.pending.hold(token);
    this.toResend.push(token);
  }

  private resend(token: number): void {
    const { pending } = this;
    pending.resend(token, this.interest, this.clock.nowNs);
    const measured = pending.issuedNs(token) >= this.warmupNs ? MEASURED : 0;
    const localFirst = this.downloadOf(token)?.prefersReplica ? LOCAL_FIRST : 0;
    this.express(this.routers[pending.router(token)]!, this.demandOf(token).flags | measured | localFirst | RETRY);
  }

  private express(router: Router, flags: number): void {
    const { interest } = this;
    interest.kind = Kind.Interest;
    interest.face = router.applicationFace;
    interest.flags = flags | AT_HOME;
    interest.nonce = router.nextNonce();
    interest.hops = 0;
    interest.hint = 0;
    interest.mark = 0;
  }

  protected downloadOf(token: number): ReturnType<Downloads["at"]> | undefined {
    return this.downloads?.at(this.pending.owner(token));
  }

  /** The demand that made the request. Its `group.name` is undefined where the ISP names no groups. */
  protected demandOf(token: number): Demand {
    return this.demands.at(this.downloadOf(token)?.demand ?? this.pending.owner(token));
  }

  protected fail(router: Router, token: number, cause: FailureCause): void {
    if (this.end(router, token, Outcome.Failed)) {
      router.counts.failed++;
      router.counts[cause]++;
    }
    this.downloads?.onChunkFailed(this.downloadOf(token)!);
  }

  /** Ends the request, and says whether it counts. */
  protected end(router: Router, token: number, outcome: Outcome): boolean {
    const { pending } = this;
    const issuedNs = pending.issuedNs(token);
    if (this.demands.areFollowed) this.tellDemand(router, token, outcome);
    pending.close(token);
    if (issuedNs < this.warmupNs) return false;
    const delayNs = outcome === Outcome.Failed ? 0 : this.clock.nowNs - issuedNs;
    router.counts.delayNs += delayNs;
    router.isp.distributions.add(issuedNs - this.measuredFromNs, pending.rank(token), outcome, delayNs);
    return true;
  }

  /** Unless the request has failed, the packet at hand is its Data. */
  private tellDemand(router: Router, token: number, outcome: Outcome): void {
    const { pending } = this;
    const demand = this.demandOf(token);
    const issuedNs = pending.issuedNs(token);
    const hasFailed = outcome === Outcome.Failed;
    if (this.downloads === undefined) this.demands.onObjectEnd(demand, router, issuedNs, hasFailed);
    if (this.demands.measurer) this.measure(token, outcome, this.demands.measurer);
    const counts = issuedNs < this.warmupNs ? undefined : demand.group.countsAt(router);
    if (counts === undefined) return;
    const delayNs = hasFailed ? 0 : this.clock.nowNs - issuedNs;
    counts.requests++;
    counts.retransmissions += pending.tries(token) - 1;
    counts.delayNs += delayNs;
    if (hasFailed) counts.failed++;
    else countAnswer(counts, this.interest);
    demand.group.distributions?.add(issuedNs - this.measuredFromNs, pending.rank(token), outcome, delayNs);
  }

  private measure(token: number, outcome: Outcome, measurer: Measurer): void {
    const issuedNs = this.pending.issuedNs(token);
    const download = this.downloadOf(token);
    if (download) measurer.onChunk(download, outcome);
    if (issuedNs < this.warmupNs) return;
    const delayNs = this.clock.nowNs - issuedNs;
    const originBytes = outcome !== Outcome.Failed && isFromOrigin(this.interest) ? this.interest.sizeBytes : 0;
    measurer.onRequest(issuedNs, this.pending.rank(token), outcome, delayNs, originBytes);
  }
}

function countAnswer(counts: GroupCounts, data: Packet): void {
  counts.milliHops += data.milliHops;
  counts.deliveredBytes += data.sizeBytes;
  if (data.code === Outcome.OriginFetch) {
    counts.originFetches++;
    counts.originBytes += data.sizeBytes;
  } else if (data.code === Outcome.CacheHit) {
    counts.cacheHits++;
    if (data.flags & RETRY_HIT) {
      counts.retryHits++;
      counts.originBytes += data.sizeBytes;
    } else counts.cacheHitBytes += data.sizeBytes;
  } else if (data.code === Outcome.Aggregated) counts.aggregated++;
  else counts.replicaHits++;
}
