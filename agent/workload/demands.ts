import { sortedBy } from "../../shared/base/order.js";
import type { Settings } from "../../shared/plan/plan.js";
import { MOST_GROUPS } from "../../shared/scenario/demand.js";
import { type DrawnDemandPlan, groupsOf, type SyntheticDemandPlan } from "../../shared/scenario/workload.js";
import type { EventQueue } from "../engine/event-queue.js";
import { Kind, Packet } from "../engine/packet.js";
import { SIZE_FLAGS } from "../engine/sizes.js";
import type { Isp } from "../ndn/routers/isp.js";
import type { Router } from "../ndn/routers/router.js";
import { NONE } from "../tables/record-pool.js";
import { ClosedLoop } from "./closed-loop.js";
import { Group } from "./group.js";
import { Measurer } from "./measurer.js";
import type { NextRequest, RequestSource } from "./request-source.js";
import { SyntheticRequests } from "./synthetic-requests.js";
import { TraceRequests } from "./trace-requests.js";

/** Of one group in the queue at once. */
const MOST_QUEUED = 64;

/** What one group asks for, from one change to the next. It has a source or a loop, unless it is another agent's. */
export class Demand {
  source: RequestSource | undefined = undefined;
  loop: ClosedLoop | undefined = undefined;
  /** Its events are void once a change has ended it. */
  isOver = false;
  /** Its events in the queue. The last of them is the source's present request. */
  queued = 0;
  sequence = 0;
  /** Those that all its Interests have. */
  flags = 0;

  constructor(
    readonly id: number,
    readonly isp: Isp,
    readonly group: Group,
  ) {}
}

/**
 * The demands of an agent's ISPs. A source keeps its next request in the queue, and in a busy run a few more, so that
 * they are read ahead. A closed loop keeps one for each consumer that thinks. The event has the object as its `name`.
 */
export class Demands {
  /** Whether any of them must hear how its requests end: to count or measure them, or to ask again. */
  areFollowed: boolean;
  readonly measurer: Measurer | undefined;
  private readonly demands: Demand[] = [];
  /** Each ISP's groups in the order in which they first came, with the last demand of each. */
  private readonly latest = new Map<Isp, Demand[]>();
  private readonly firstFaces = new Map<Isp, number>();
  private readonly event = new Packet();

  constructor(
    isps: readonly Isp[],
    private readonly queue: EventQueue,
    private readonly settings: Settings,
  ) {
    this.measurer = settings.measure && new Measurer(settings.measure);
    this.areFollowed = this.measurer !== undefined;
    for (const [place, isp] of sortedBy(isps, ({ plan }) => [plan.name]).entries()) {
      // Requests take the face numbers below zero, so those of one instant go before its packets, by the ISPs' names.
      this.firstFaces.set(isp, (place - isps.length) * (MOST_GROUPS + 1));
      this.latest.set(isp, []);
      const plan = isp.plan.demand;
      if (plan?.kind === "trace" && this.isDrawnHere(isp, plan.routers)) {
        const demand = this.succeed(isp, undefined);
        demand.flags = SIZE_FLAGS[plan.sizeOf];
        demand.source = new TraceRequests(plan.blocks, isp, settings);
        this.schedule(demand);
      }
      for (const group of groupsOf(plan)) this.start(this.succeed(isp, group.name), group, 0);
    }
  }

  at(id: number): Demand {
    return this.demands[id]!;
  }

  /** Whether any has a request to come. */
  get areAsking(): boolean {
    return this.demands.some(({ isOver, queued }) => !isOver && queued > 0);
  }

  groupsOf(isp: Isp): Group[] {
    return this.latest.get(isp)!.map(({ group }) => group);
  }

  /** The demand whose request is due with this event, unless the event is void. */
  dueWith(event: Packet): Demand | undefined {
    const demand = this.demands[event.demand]!;
    if (demand.isOver) return undefined;
    demand.queued--;
    return demand;
  }

  /** Follows a request up with the next ones. Where demand may change, no source gets ahead of the clock. */
  refill(demand: Demand): void {
    const { source } = demand;
    if (source === undefined) return;
    const untilNs = this.settings.mayChange ? 0 : this.queue.lineupsFromNs;
    while (demand.queued === 0 || (source.timeNs < untilNs && demand.queued < MOST_QUEUED)) {
      if (source.starved || source.timeNs === Number.POSITIVE_INFINITY) return;
      source.advance();
      this.schedule(demand);
    }
  }

  /** A consumer has the object that it asked for at `askedNs`, or has given it up. In a closed loop it thinks now. */
  onObjectEnd(demand: Demand, router: Router, askedNs: number, hasFailed: boolean): void {
    const { loop } = demand;
    if (loop === undefined || demand.isOver) return;
    const { nowNs } = router;
    if (loop.drawNext(router.index, nowNs, hasFailed && nowNs === askedNs)) this.schedule(demand, loop);
  }

  schedule(demand: Demand, request: NextRequest = demand.source!): void {
    const { event } = this;
    event.timeNs = request.timeNs;
    if (event.timeNs === Number.POSITIVE_INFINITY) return;
    event.kind = Kind.Request;
    event.face = demand.group.face;
    demand.sequence = (demand.sequence + 1) | 0;
    event.sequence = demand.sequence;
    event.demand = demand.id;
    event.flags = demand.flags;
    event.router = request.starved ? NONE : demand.isp.routerIds[request.router]!;
    event.isStarved = request.starved;
    event.name = request.object;
    event.sizeBytes = request.sizeBytes;
    event.rank = request.rank;
    demand.queued++;
    this.queue.push(event);
  }

  /** From now on the ISP's consumers follow this plan, whose totals of requests include those already issued. */
  change(isp: Isp, plan: DrawnDemandPlan | undefined, unchanged: readonly (string | undefined)[], nowNs: number): void {
    const latest = this.latest.get(isp)!;
    // An ISP that started without demand has had its first epoch all the same.
    if (plan?.kind !== "groups" && latest.length === 0) this.succeed(isp, undefined);
    for (const demand of latest) {
      const { group } = demand;
      if (unchanged.includes(group.name)) continue;
      group.issuedBefore += demand.source?.serial ?? 0;
      group.epoch++;
      demand.isOver = true;
      demand.source = demand.loop = undefined;
    }
    for (const group of groupsOf(plan)) {
      if (!unchanged.includes(group.name)) this.start(this.succeed(isp, group.name), group, nowNs);
    }
  }

  /** A new demand, which takes the place of the last of its group. */
  private succeed(isp: Isp, name: string | undefined): Demand {
    const latest = this.latest.get(isp)!;
    const known = latest.findIndex(({ group }) => group.name === name);
    const place = known < 0 ? latest.length : known;
    const group = latest[place]?.group ?? new Group(isp, name, this.firstFaces.get(isp)! + place);
    const demand = new Demand(this.demands.length, isp, group);
    this.demands.push(demand);
    latest[place] = demand;
    return demand;
  }

  private start(demand: Demand, whole: SyntheticDemandPlan, nowNs: number): void {
    const { isp, group } = demand;
    if (!this.isDrawnHere(isp, whole.routers)) return;
    const plan = { ...whole, requests: whole.requests - group.issuedBefore };
    const startNs = Math.max(nowNs, plan.startNs ?? 0);
    this.areFollowed ||= plan.name !== undefined || plan.think !== undefined;
    if (plan.think === undefined) {
      demand.source = new SyntheticRequests(plan, isp, this.settings, startNs, group.epoch);
      this.schedule(demand);
      return;
    }
    const loop = new ClosedLoop(plan, isp, this.settings, startNs, group.epoch);
    demand.loop = loop;
    for (const [router, { consumers }] of loop.routers) {
      for (let each = 0; each < consumers; each++) if (loop.drawFirst(router)) this.schedule(demand, loop);
    }
  }

  private isDrawnHere(isp: Isp, routers: Int32Array): boolean {
    return this.settings.mayChange || routers.some((router) => isp.routerIds[router] !== NONE);
  }
}
