import { InputError } from "../../shared/base/errors.js";
import { formatCount, formatTime } from "../../shared/base/units.js";
import { Stream } from "../../shared/maths/random.js";
import type { Settings } from "../../shared/plan/plan.js";
import { RateProfile } from "../../shared/plan/rate-profile.js";
import type { Think } from "../../shared/scenario/demand.js";
import type { SyntheticDemandPlan } from "../../shared/scenario/workload.js";
import type { Isp } from "../ndn/routers/isp.js";
import { NONE } from "../tables/record-pool.js";
import { ObjectChoice } from "./object-choice.js";
import { ObjectSizes } from "./object-sizes.js";
import { CappedGaps, ConstantGaps, type Gaps } from "./renewal-process.js";
import type { NextRequest } from "./request-source.js";
import { streamNames } from "./stream-names.js";

/** So many requests in a row that took no time show that none ever will. */
const MOST_AT_ONE_INSTANT = 1e6;

/** A closed loop's consumers at one router. They share its streams, as its events have one order on every partition. */
export class LoopRouter {
  /** When its last request was due, and how many in a row were due then. */
  lastDueNs = NONE;
  dueTogether = 0;

  constructor(
    readonly consumers: number,
    /** Its share of the group's `requests` that is still to come. */
    public requestsLeft: number,
    readonly times: Stream,
    readonly objects: Stream,
  ) {}
}

/**
 * Consumers that each ask for an object a think time after their last has arrived or failed.
 *
 * No agent knows what the consumers of another have asked for, so a total of requests is dealt out beforehand: to
 * each router in proportion to its consumers.
 */
export class ClosedLoop implements NextRequest {
  timeNs = 0;
  readonly starved = false;
  router = NONE;
  object = 0;
  rank = 0;
  sizeBytes = 0;
  /** By index in the ISP, those that this agent runs. */
  readonly routers = new Map<number, LoopRouter>();
  private readonly gaps: Gaps;
  private readonly profile: RateProfile | undefined;
  private readonly choice: ObjectChoice;
  private readonly sizes: ObjectSizes;
  private readonly endNs: number;

  constructor(
    private readonly demand: SyntheticDemandPlan,
    private readonly isp: Isp,
    private readonly settings: Settings,
    private readonly startNs: number,
    epoch: number,
  ) {
    const { routers, consumers, requests, flashCrowds, endNs = Number.POSITIVE_INFINITY } = demand;
    this.gaps = gapsOf(demand.think!);
    this.profile = flashCrowds.some(({ rateFactor }) => rateFactor !== 1) ? new RateProfile(flashCrowds, 0) : undefined;
    this.choice = new ObjectChoice(demand, settings);
    this.sizes = new ObjectSizes(settings);
    this.endNs = Math.min(endNs, settings.durationNs);
    const shares = dealOut(Math.max(0, requests), consumers);
    for (const [place, router] of routers.entries()) {
      if (isp.routerIds[router] === NONE) continue;
      const names = [isp.plan.name, isp.plan.routerNames[router]!, ...streamNames(demand, epoch)];
      const [times, objects] = ["think times", "objects"].map((use) => new Stream(settings.seed, use, ...names));
      this.routers.set(router, new LoopRouter(consumers[place]!, shares[place]!, times!, objects!));
    }
  }

  /** Draws a consumer's first request, which finds it in the middle of a think time. Says whether there is one. */
  drawFirst(router: number): boolean {
    const at = this.routers.get(router)!;
    return this.draw(router, at, this.after(this.startNs, this.gaps.firstNs(at.times)));
  }

  /** The same for its next. After a failure that took no time, one that does not think waits for its timeout. */
  drawNext(router: number, nowNs: number, hasFailedAtOnce: boolean): boolean {
    const at = this.routers.get(router)!;
    const thoughtNs = this.after(nowNs, this.gaps.nextNs(at.times));
    const dueNs = hasFailedAtOnce && thoughtNs === nowNs ? nowNs + this.settings.transfer.timeout! : thoughtNs;
    at.dueTogether = dueNs === nowNs && at.lastDueNs === nowNs ? at.dueTogether + 1 : 0;
    at.lastDueNs = dueNs;
    if (at.dueTogether > MOST_AT_ONE_INSTANT + at.consumers && at.requestsLeft === Number.POSITIVE_INFINITY)
      throw this.standstill(router, nowNs);
    return this.draw(router, at, dueNs);
  }

  /** A flash crowd shortens think times by its `rateFactor`. */
  private after(nowNs: number, thinkNs: number): number {
    const { profile } = this;
    if (profile === undefined || thinkNs === 0) return nowNs + Math.round(thinkNs);
    return Math.max(nowNs, Math.round(profile.elapsedNs(profile.steadyNs(nowNs) + thinkNs)));
  }

  private draw(router: number, at: LoopRouter, dueNs: number): boolean {
    if (dueNs >= this.endNs || at.requestsLeft === 0) return false;
    const { choice } = this;
    at.requestsLeft--;
    choice.draw(dueNs, at.objects);
    this.timeNs = dueNs;
    this.router = router;
    this.object = choice.object;
    this.rank = choice.rank;
    this.sizeBytes = this.sizes.bytesOf(choice.object);
    return true;
  }

  private standstill(router: number, nowNs: number): InputError {
    const { name, routerNames } = this.isp.plan;
    const group = this.demand.name === undefined ? "" : ` of the group ${this.demand.name}`;
    return new InputError(
      `Time stands still at ${formatTime(nowNs)}: ${name}/${routerNames[router]} has answered ` +
        `${formatCount(MOST_AT_ONE_INSTANT)} requests${group} at once, and their consumers do not think. ` +
        "Raise demand.think, or give the demand a total of requests.",
    );
  }
}

function gapsOf(think: Think): Gaps {
  if (typeof think === "number") return new ConstantGaps(think);
  return new CappedGaps(think.mean, think.cap ?? Number.POSITIVE_INFINITY);
}

/** Whole shares in proportion to the weights, which add up to exactly the total. */
function dealOut(total: number, weights: Float64Array): Float64Array {
  if (total === Number.POSITIVE_INFINITY) return weights.map(() => total);
  const whole = BigInt(weights.reduce((sum, weight) => sum + weight));
  const upTo = (weight: number): number => Number((BigInt(total) * BigInt(weight)) / whole);
  let before = 0;
  return weights.map((weight) => {
    before += weight;
    return upTo(before) - upTo(before - weight);
  });
}
