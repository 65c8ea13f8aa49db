import type { Settings } from "../../shared/plan/plan.js";
import type { GroupCounts, RouterCounts } from "../../shared/results/tally.js";
import type { Clock } from "../engine/clock.js";
import { FOR_SCHEME, MEASURED, RETRY, RETRY_HIT } from "../engine/flags.js";
import { isFromOrigin, NackReason, Outcome, type Packet } from "../engine/packet.js";
import type { FastConsumer } from "../ndn/application-face.js";
import { NEEDS_INPUT, startInterest, TOKEN_STEP } from "../ndn/application-face.js";
import type { Router } from "../ndn/routers/router.js";
import { NONE } from "../tables/record-pool.js";
import type { Demand, Demands } from "./demands.js";
import { Downloads } from "./downloads.js";
import type { Measurer } from "./measurer.js";
import { PendingRequests } from "./pending-requests.js";
import type { TraceRequests } from "./trace-requests.js";

export type FailureCause = Exclude<keyof RouterCounts & `failed${string}`, "failed">;

/** For each Nack: what the consumer does, and the cause of the failure if that was its last try. */
const AFTER_NACK: Readonly<Record<NackReason, { next: "wait" | "try again" | "redirect"; cause: FailureCause }>> = {
  // Asking again at once would get the same answer, so it waits for its timeout.
  [NackReason.Congestion]: { next: "wait", cause: "failedPitFull" },
  [NackReason.NoRoute]: { next: "wait", cause: "failedNoRoute" },
  [NackReason.Declined]: { next: "wait", cause: "failedScheme" },
  [NackReason.Duplicate]: { next: "try again", cause: "failedDuplicate" },
  // A download asks again at once, and that costs it no try.
  [NackReason.Redirected]: { next: "redirect", cause: "failedScheme" },
};

/** The consumers of a scenario's demand, at all of an agent's routers. They account for every request that they issue. */
export class Consumers implements FastConsumer {
  /** Objects asked for. */
  issued = 0;
  lastRequestNs = 0;
  readonly isActive: boolean;
  protected readonly pending: PendingRequests;
  private readonly downloads: Downloads | undefined;
  /** Requests to send again as soon as the event at hand is over. */
  private readonly toResend: number[] = [];
  /** The trace that needs its next block. */
  private starved: Demand | undefined = undefined;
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
    this.isActive = catalog.chunk !== undefined || needsTimers;
    this.pending = new PendingRequests(this.isActive);
  }

  get hasWork(): boolean {
    return this.pending.size > 0 || this.demands.areAsking;
  }

  /** If the object has chunks, their Interests come from `nextInterest`. */
  onRequest(): number {
    const { interest: request, demands } = this;
    const demand = demands.dueWith(request);
    if (demand === undefined) return NONE;
    if (request.isStarved) {
      this.starved = demand;
      return NEEDS_INPUT;
    }
    demands.refill(demand);
    if (request.router === NONE) return NONE;
    const router = this.routers[request.router]!;
    this.issued++;
    if (this.downloads === undefined) return this.open(router, demand.id, request.rank);
    this.downloads.start(router, demand.id, request.name, request.sizeBytes, request.rank);
    return NONE;
  }

  async readInput(read: (isp: number, block: number) => Promise<Float64Array>): Promise<void> {
    const demand = this.starved!;
    this.starved = undefined;
    const trace = demand.source as TraceRequests;
    trace.feed(await read(demand.isp.plan.index, trace.nextBlock));
    this.demands.schedule(demand);
  }

  touch(token: number): number {
    return this.pending.tries(token & -TOKEN_STEP);
  }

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
    interest.flags = this.demands.at(download.demand).flags | (download.wasRedirected ? FOR_SCHEME : 0);
    download.inFlight++;
    return this.open(download.router, download.place, download.rank);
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
      if (this.end(router, token, data.outcome)) countAnswer(router.counts, data);
      this.downloads?.onChunk(this.downloadOf(token)!, data);
    } else if (data.flags & MEASURED) router.counts.lateData++;
    this.pending.letGo(token);
  }

  onNack(router: Router, token: number, reason: NackReason): void {
    const { pending } = this;
    const { next, cause } = AFTER_NACK[reason];
    const tries = pending.tries(token);
    const download = tries > 0 ? this.downloadOf(token) : undefined;
    if (download && next === "redirect") {
      download.wasRedirected = true;
      this.queueResend(token);
    } else if (tries === this.mostTries) this.fail(router, token, router.isDown ? "failedRouterDown" : cause);
    else if (tries > 0 && next === "try again") this.tryAgain(router, token);
    pending.letGo(token);
  }

  onForgotten(router: Router, token: number): void {
    if (!this.isActive) this.fail(router, token, "failedTimeout");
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
    startInterest(this.interest, router, this.interest.flags | (nowNs >= this.warmupNs ? MEASURED : 0));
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

  protected resend(token: number): void {
    const { pending } = this;
    pending.resend(token, this.interest, this.clock.nowNs);
    const measured = pending.issuedNs(token) >= this.warmupNs ? MEASURED : 0;
    const forScheme = this.downloadOf(token)?.wasRedirected ? FOR_SCHEME : 0;
    const flags = this.demandOf(token).flags | measured | forScheme | RETRY;
    startInterest(this.interest, this.routers[pending.router(token)]!, flags);
    this.interest.extras = { firstNonce: pending.firstNonce(token) };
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
  if (data.outcome === Outcome.OriginFetch) {
    counts.originFetches++;
    counts.originBytes += data.sizeBytes;
  } else if (data.outcome === Outcome.CacheHit) {
    counts.cacheHits++;
    if (data.flags & RETRY_HIT) {
      counts.retryHits++;
      counts.originBytes += data.sizeBytes;
    } else counts.cacheHitBytes += data.sizeBytes;
  } else if (data.outcome === Outcome.Aggregated) counts.aggregated++;
  else counts.replicaHits++;
}
