import type { Settings } from "../../shared/plan.js";
import { type Random, randomStream } from "../../shared/random.js";
import type { SyntheticDemandPlan } from "../../shared/scenario/workload.js";
import { NS_PER_SECOND } from "../../shared/units.js";
import type { Isp } from "../ndn/isp.js";
import { NONE } from "../tables/record-pool.js";
import type { RequestSource } from "./request-source.js";
import { Zipf } from "./zipf.js";

/**
 * Poisson consumers that ask for objects by popularity.
 *
 * An ISP's consumers together are one Poisson process, so they are drawn as one: that gives the ISP's exact total
 * of requests without a word between agents. Every agent with a part of the ISP draws the same arrivals, and keeps
 * those at its own routers. Objects come from each router's own stream.
 */
export class SyntheticRequests implements RequestSource {
  timeNs = 0;
  readonly starved = false;
  router = NONE;
  object = 0;
  rank = 0;
  sizeBytes = 0;
  serial = NONE;
  /** Not rounded, so that gaps shorter than a nanosecond still add up. */
  private exactTimeNs = 0;
  private readonly meanGapNs: number;
  private readonly arrivals: Random;
  private readonly objectStreams: (Random | undefined)[];
  private readonly popularity: Zipf;

  constructor(
    private readonly demand: SyntheticDemandPlan,
    private readonly isp: Isp,
    private readonly settings: Settings,
  ) {
    this.meanGapNs = NS_PER_SECOND / (demand.rate * demand.consumers.reduce((sum, count) => sum + count));
    this.arrivals = randomStream(settings.seed, "arrivals", isp.plan.name);
    this.objectStreams = Array.from(demand.routers, () => undefined);
    this.popularity = new Zipf(settings.catalog.objects!, demand.popularity.alpha);
    this.advance();
  }

  advance(): void {
    const { demand, isp, settings } = this;
    while (++this.serial < demand.requests) {
      this.exactTimeNs -= this.meanGapNs * Math.log(1 - this.arrivals());
      this.timeNs = Math.floor(this.exactTimeNs);
      if (this.timeNs >= settings.durationNs) break;
      const place = Math.floor(this.arrivals() * demand.routers.length);
      this.router = demand.routers[place]!;
      if (isp.routerIds[this.router] === NONE) continue;
      this.objectStreams[place] ??= randomStream(
        settings.seed,
        "objects",
        isp.plan.name,
        isp.plan.routerNames[this.router]!,
      );
      this.object = this.popularity.draw(this.objectStreams[place]);
      this.rank = this.object;
      this.sizeBytes = settings.catalog.size;
      return;
    }
    this.timeNs = Number.POSITIVE_INFINITY;
  }
}
