import type { Change, Outage, Vacancy } from "../../shared/plan/changes.js";
import type { RouteTable } from "../../shared/plan/route-table.js";
import type { Registry } from "../contracts/registry.js";
import type { EventQueue } from "../engine/event-queue.js";
import { Kind, Packet } from "../engine/packet.js";
import { installCaches, removeCache } from "../ndn/caches.js";
import type { Forwarder } from "../ndn/forwarder.js";
import type { Strategies } from "../ndn/hooks/strategies.js";
import type { Network } from "../ndn/network.js";
import type { Isp } from "../ndn/routers/isp.js";
import type { Demands } from "../workload/demands.js";
import type { ReadTrace, Schemes } from "./schemes.js";
import { withVacancies } from "./vacancies.js";

/** Below the face numbers of requests, so that a change comes first in its instant. */
const CHANGE_FACE = -(2 ** 30);

/** Applies the changes to one agent's part of the world. */
export class Changes {
  private readonly changes: Change[] = [];
  private applied = 0;
  private readonly vacancies = new Map<Isp, Vacancy[]>();

  constructor(
    private readonly network: Network,
    private readonly queue: EventQueue,
    private readonly forwarder: Forwarder,
    private readonly demands: Demands,
    private readonly schemes: Schemes,
    private readonly strategies: Strategies,
    private readonly registry: Registry,
  ) {}

  /** Changes of one instant are applied in the order in which they were added. */
  add(change: Change): void {
    if (!this.ispOf(change)) return;
    const place = this.changes.push(change) - 1;
    this.queue.push(
      Object.assign(new Packet(), { kind: Kind.Change, timeNs: change.timeNs, face: CHANGE_FACE, change: place }),
    );
  }

  get areLeft(): boolean {
    return this.applied < this.changes.length;
  }

  async apply(place: number, read: ReadTrace): Promise<void> {
    const change = this.changes[place]!;
    this.applied++;
    const isp = this.ispOf(change)!;
    const routers = this.network.routersOf(isp);
    switch (change.kind) {
      case "outage":
        this.applyOutage(isp, change.outage);
        break;
      case "vacancies":
        this.vacancies.set(isp, change.vacancies);
        this.reroute(isp, isp.plan.routes, undefined);
        break;
      case "routes":
        if (change.outage) this.schemes.stop(isp);
        this.reroute(isp, change.routes, change.outage);
        this.forwarder.forgetForeignInterests(isp);
        if (change.outage) this.schemes.start(isp);
        break;
      case "equipment":
        this.schemes.stop(isp);
        isp.plan = { ...isp.plan, caches: change.caches, scheme: change.scheme };
        installCaches(
          isp,
          routers.filter(({ isDown }) => !isDown),
          this.registry,
        );
        await this.schemes.install(isp, change.preloads, read);
        break;
      case "parameters":
        isp.plan = { ...isp.plan, scheme: change.scheme };
        this.schemes.adjust(isp);
        break;
      case "demand":
        isp.plan = { ...isp.plan, demand: change.demand };
        this.network.markConsumers(isp);
        this.demands.change(isp, change.demand, change.unchanged ?? [], change.timeNs);
        break;
    }
  }

  /** Routes that converge after one move may be out of date from the next. */
  private reroute(isp: Isp, routes: RouteTable, outage: Outage | undefined): void {
    const vacancies = this.vacancies.get(isp);
    isp.reroute(vacancies ? withVacancies(routes, vacancies) : routes, outage);
  }

  private ispOf(change: Change): Isp | undefined {
    return this.network.isps.find(({ plan }) => plan.index === change.isp);
  }

  /** A router that goes down loses its cache, its strategy's state and its part of the scheme, without a word to anyone. */
  private applyOutage(isp: Isp, outage: Outage): void {
    const [routers, links, borders] = [outage.routers, outage.links, outage.borders].map((list) => new Set(list));
    const setDown = (id: number, isDown: boolean): void => {
      const face = this.network.faces[id];
      if (face) face.isDown = isDown;
    };
    for (const [arc, face] of isp.arcFaces.entries()) setDown(face, links!.has(arc >> 1));
    for (const [border, face] of isp.borderFaces.entries()) setDown(face, borders!.has(border));
    for (const router of this.network.routersOf(isp)) {
      if (router.isDown === routers!.has(router.index)) continue;
      router.isDown = !router.isDown;
      router.scheme = undefined;
      this.strategies.install(isp, [router]);
      if (router.isDown) removeCache(router);
      else installCaches(isp, [router], this.registry);
    }
  }
}
