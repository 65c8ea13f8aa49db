import { sortedBy } from "../../shared/base/order.js";
import type { Settings } from "../../shared/plan/plan.js";
import type { SyntheticDemandPlan } from "../../shared/scenario/workload.js";
import type { EventQueue } from "../engine/event-queue.js";
import { Kind, Packet } from "../engine/packet.js";
import type { Isp } from "../ndn/isp.js";
import { NONE } from "../tables/record-pool.js";
import type { RequestSource } from "./request-source.js";
import { SyntheticRequests } from "./synthetic-requests.js";
import { TraceRequests } from "./trace-requests.js";

export class Demand {
  source: RequestSource | undefined = undefined;
  /** How often it has changed. An event of an earlier epoch is void. */
  epoch = 0;
  /** The requests of the earlier epochs. */
  issuedBefore = 0;

  constructor(
    readonly isp: Isp,
    readonly place: number,
  ) {}
}

/** The demand of each of an agent's ISPs. Each keeps one event in the queue, for its next request. */
export class Demands {
  private readonly demands: Demand[];
  private readonly event = new Packet();

  constructor(
    isps: readonly Isp[],
    private readonly queue: EventQueue,
    private readonly settings: Settings,
  ) {
    this.demands = sortedBy(isps, ({ plan }) => [plan.name]).map((isp, place) => new Demand(isp, place));
    for (const demand of this.demands) {
      const { isp } = demand;
      const plan = isp.plan.demand;
      if (!plan || !(settings.mayChange || plan.routers.some((router) => isp.routerIds[router] !== NONE))) continue;
      demand.source =
        plan.kind === "trace"
          ? new TraceRequests(plan.blocks, isp, settings)
          : new SyntheticRequests(plan, isp, settings);
      this.schedule(demand);
    }
  }

  /** The demand whose request is due with this event, unless the event is void. */
  dueWith(event: Packet): Demand | undefined {
    const demand = this.demands[event.face + this.demands.length]!;
    return event.sequence === demand.epoch ? demand : undefined;
  }

  /** Requests take the face numbers below zero, so those of one instant go before its packets, by the ISPs' names. */
  schedule({ source, place, epoch }: Demand): void {
    const { event } = this;
    event.timeNs = source!.timeNs;
    if (event.timeNs === Number.POSITIVE_INFINITY) return;
    event.kind = Kind.Request;
    event.face = place - this.demands.length;
    event.sequence = epoch;
    this.queue.push(event);
  }

  /** From now on the ISP's consumers follow this plan, whose total of requests includes those already issued. */
  change(isp: Isp, plan: SyntheticDemandPlan | undefined, nowNs: number): void {
    const demand = this.demands.find((each) => each.isp === isp)!;
    demand.issuedBefore += demand.source?.serial ?? 0;
    demand.epoch++;
    demand.source = undefined;
    if (!plan) return;
    const rest = { ...plan, requests: plan.requests - demand.issuedBefore };
    demand.source = new SyntheticRequests(rest, isp, this.settings, nowNs, demand.epoch);
    this.schedule(demand);
  }
}
