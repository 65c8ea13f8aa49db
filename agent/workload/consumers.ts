import type { Settings } from "../../shared/plan.js";
import { mix32 } from "../../shared/random.js";
import type { Clock } from "../engine/clock.js";
import { AT_HOME, Kind, MEASURED, Outcome, type Packet } from "../engine/packet.js";
import type { Application } from "../ndn/forwarder.js";
import type { Router } from "../ndn/router.js";
import { RecordPool } from "../tables/record-pool.js";
import type { RequestSource } from "./request-source.js";

// A pending request's doubles.
const ISSUED = 0;
const RANK = 1;
const REQUEST_WORDS = 4;

/** The consumers of all of an agent's routers. They account for every request that they issue. */
export class Consumers implements Application {
  issued = 0;
  lastRequestNs = 0;
  private readonly pending = new RecordPool(REQUEST_WORDS);
  private readonly warmupNs: number;

  constructor(
    private readonly clock: Clock,
    settings: Settings,
  ) {
    this.warmupNs = settings.warmupNs;
  }

  /** Writes the Interest for the source's present request into `interest`, and gives the request's token. */
  express(router: Router, source: RequestSource, interest: Packet): number {
    const { nowNs } = this.clock;
    const measured = nowNs >= this.warmupNs;
    this.issued++;
    this.lastRequestNs = nowNs;

    interest.kind = Kind.Interest;
    interest.face = router.applicationFace;
    interest.flags = measured ? MEASURED | AT_HOME : 0;
    interest.name = source.object;
    interest.chunk = 0;
    interest.sizeBytes = source.sizeBytes;
    interest.nonce = (mix32(router.isp.plan.index + 1) + source.serial) | 0;
    interest.hops = 0;
    interest.hint = 0;
    interest.mark = 0;
    if (measured) {
      router.counts.requests++;
      router.counts.routeLinks += router.isp.fib.routeLength(router.index, interest);
    }

    const token = this.pending.allocate();
    this.pending.doubles[(token >> 1) + ISSUED] = nowNs;
    this.pending.doubles[(token >> 1) + RANK] = source.rank;
    return token;
  }

  onData(router: Router, token: number, data: Packet): void {
    const { counts } = router;
    if (!this.end(router, token, data.code)) return;
    counts.milliHops += data.milliHops;
    counts.deliveredBytes += data.sizeBytes;
    if (data.code === Outcome.OriginFetch) {
      counts.originFetches++;
      counts.originBytes += data.sizeBytes;
    } else if (data.code === Outcome.CacheHit) {
      counts.cacheHits++;
      counts.cacheHitBytes += data.sizeBytes;
    } else counts.aggregated++;
  }

  onFailure(router: Router, token: number): void {
    if (this.end(router, token, Outcome.Failed)) router.counts.failed++;
  }

  /** Forgets the request, and says whether it counts. */
  private end(router: Router, token: number, outcome: Outcome): boolean {
    const issuedNs = this.pending.doubles[(token >> 1) + ISSUED]!;
    const rank = this.pending.doubles[(token >> 1) + RANK]!;
    this.pending.release(token);
    if (issuedNs < this.warmupNs) return false;
    const delayNs = outcome === Outcome.Failed ? 0 : this.clock.nowNs - issuedNs;
    router.counts.delayNs += delayNs;
    router.isp.distributions.add(issuedNs - this.warmupNs, rank, outcome, delayNs);
    return true;
  }
}
