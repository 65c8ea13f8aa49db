import type { Settings } from "../../shared/plan.js";
import { mix32 } from "../../shared/random.js";
import type { Clock } from "../engine/clock.js";
import { Kind, MEASURED, Outcome, type Packet } from "../engine/packet.js";
import type { Application } from "../ndn/forwarder.js";
import type { Router } from "../ndn/router.js";
import { RecordPool } from "../tables/record-pool.js";
import type { RequestSource } from "./request-source.js";

// A pending request is two words: when it was issued.
const REQUEST_WORDS = 2;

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
    if (measured) router.counts.requests++;

    interest.kind = Kind.Interest;
    interest.face = router.applicationFace;
    interest.flags = measured ? MEASURED : 0;
    interest.name = source.object;
    interest.chunk = 0;
    interest.sizeBytes = source.sizeBytes;
    interest.nonce = (mix32(router.isp.plan.index + 1) + source.serial) | 0;
    interest.hops = 0;
    interest.hint = 0;
    interest.mark = 0;

    const token = this.pending.allocate();
    this.pending.doubles[token >> 1] = nowNs;
    return token;
  }

  onData({ counts }: Router, token: number, data: Packet): void {
    const issuedNs = this.pending.doubles[token >> 1]!;
    this.pending.release(token);
    if (issuedNs < this.warmupNs) return;
    counts.delayNs += this.clock.nowNs - issuedNs;
    counts.milliHops += data.milliHops;
    counts.deliveredBytes += data.sizeBytes;
    if (data.code === Outcome.OriginFetch) counts.originFetches++;
    else if (data.code === Outcome.Aggregated) counts.aggregated++;
    else {
      counts.cacheHits++;
      counts.cacheHitBytes += data.sizeBytes;
    }
  }

  onFailure({ counts }: Router, token: number): void {
    if (this.pending.doubles[token >> 1]! >= this.warmupNs) counts.failed++;
    this.pending.release(token);
  }
}
