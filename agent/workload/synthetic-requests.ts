import { Stream } from "../../shared/maths/random.js";
import type { Settings } from "../../shared/plan/plan.js";
import type { SyntheticDemandPlan } from "../../shared/scenario/workload.js";
import type { Isp } from "../ndn/routers/isp.js";
import { NONE } from "../tables/record-pool.js";
import { Arrivals } from "./arrivals.js";
import { ObjectChoice } from "./object-choice.js";
import { ObjectSizes } from "./object-sizes.js";
import type { RequestSource } from "./request-source.js";
import { streamNames } from "./stream-names.js";

/**
 * Consumers that ask for objects by popularity.
 *
 * A group's arrivals are drawn as one stream: that gives its exact total of requests without a word between agents.
 * Every agent with a part of the ISP draws the same arrivals, and keeps those at its own routers. Objects come from
 * each router's own stream.
 */
export class SyntheticRequests implements RequestSource {
  timeNs = 0;
  readonly starved = false;
  router = NONE;
  object = 0;
  rank = 0;
  sizeBytes = 0;
  serial = NONE;
  private readonly arrivals: Arrivals;
  private readonly choice: ObjectChoice;
  private readonly sizes: ObjectSizes;
  private readonly objectStreams: (Stream | undefined)[];
  private readonly endNs: number;

  constructor(
    private readonly demand: SyntheticDemandPlan,
    private readonly isp: Isp,
    private readonly settings: Settings,
    startNs = 0,
    private readonly epoch = 0,
  ) {
    this.arrivals = new Arrivals(demand, settings.seed, isp.plan.name, startNs, epoch);
    this.choice = new ObjectChoice(demand, settings);
    this.sizes = new ObjectSizes(settings);
    this.objectStreams = Array.from(demand.routers, () => undefined);
    this.endNs = Math.min(settings.durationNs, demand.endNs ?? Number.POSITIVE_INFINITY);
    this.advance();
  }

  advance(): void {
    const { demand, isp, settings, arrivals, choice } = this;
    while (++this.serial < demand.requests) {
      arrivals.advance();
      const { timeNs, place } = arrivals;
      if (timeNs >= this.endNs) break;
      this.router = demand.routers[place]!;
      this.timeNs = timeNs;
      if (isp.routerIds[this.router] === NONE) {
        // Where demand may change, every agent must know how many requests came before, so none looks further ahead.
        if (settings.mayChange) return;
        continue;
      }
      this.objectStreams[place] ??= new Stream(
        settings.seed,
        "objects",
        isp.plan.name,
        isp.plan.routerNames[this.router]!,
        ...streamNames(demand, this.epoch),
      );
      choice.draw(timeNs, this.objectStreams[place]);
      this.object = choice.object;
      this.rank = choice.rank;
      this.sizeBytes = this.sizes.bytesOf(choice.object);
      return;
    }
    this.timeNs = Number.POSITIVE_INFINITY;
  }
}
