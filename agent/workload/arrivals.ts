import { NS_PER_SECOND } from "../../shared/base/units.js";
import { Stream } from "../../shared/maths/random.js";
import { RateProfile } from "../../shared/plan/rate-profile.js";
import type { SyntheticDemandPlan } from "../../shared/scenario/workload.js";
import { PoissonProcess } from "./poisson-process.js";
import { CappedGaps, ConstantGaps, RenewalProcess } from "./renewal-process.js";
import { streamNames } from "./stream-names.js";

/**
 * When and where a group's consumers ask, without end, from `startNs` on. It is in its steady state from the start, and
 * each `epoch` has draws of its own. The first `advance` gives the first arrival.
 */
export class Arrivals {
  timeNs = 0;
  /** The router's place in the demand's `routers`. */
  place = 0;
  private readonly process: PoissonProcess | RenewalProcess;
  private readonly profile: RateProfile | undefined;

  constructor(
    { arrivals, consumers, rate, flashCrowds, name }: SyntheticDemandPlan,
    seed: number,
    ispName: string,
    private readonly startNs: number,
    epoch: number,
  ) {
    const random = new Stream(seed, "arrivals", ispName, ...streamNames({ name }, epoch));
    const gapNs = NS_PER_SECOND / rate;
    if (arrivals.type === "poisson") this.process = new PoissonProcess(consumers, gapNs, random);
    else {
      const gaps = arrivals.type === "constant" ? new ConstantGaps(gapNs) : new CappedGaps(gapNs, arrivals.cap);
      this.process = new RenewalProcess(consumers, gaps, random);
    }
    const surges = flashCrowds.filter(({ rateFactor }) => rateFactor !== 1);
    this.profile = surges.length > 0 ? new RateProfile(surges, startNs) : undefined;
  }

  advance(): void {
    const { process, profile } = this;
    process.advance();
    this.place = process.place;
    const elapsedNs = profile === undefined ? process.steadyNs : profile.elapsedNs(process.steadyNs);
    this.timeNs = this.startNs + Math.floor(elapsedNs);
  }
}
