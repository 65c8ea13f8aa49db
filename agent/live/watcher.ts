import {
  type AgentView,
  type IspTotals,
  LONGEST_TEXT,
  MOST_ANNOUNCEMENTS,
  type RouterAddress,
  type Watch,
} from "../../shared/live/view.js";
import { Beyond } from "../ndn/routers/face.js";
import type { Isp } from "../ndn/routers/isp.js";
import type { Face, Router } from "../ndn/routers/router.js";
import type { Simulation } from "../simulation.js";
import { NONE } from "../tables/record-pool.js";
import { routerDetail } from "./router-detail.js";

/** Shows one agent's part of a live run. It only reads: the results are the same with and without it. */
export class Watcher {
  private readonly shownFaces: Face[];
  private readonly ports: Int32Array<ArrayBuffer>;
  private readonly announcements: AgentView["announcements"] = [];
  private wanted: readonly RouterAddress[] = [];

  constructor(private readonly simulation: Simulation) {
    this.shownFaces = simulation.network.faces.filter(({ beyond }) => beyond !== Beyond.Application);

    this.ports = Int32Array.from(this.shownFaces, (face) => face.port);

    simulation.control.listener = (router, text) => {
      this.announcements.push({ isp: router.isp.plan.index, atNs: router.nowNs, text: text.slice(0, LONGEST_TEXT) });
      if (this.announcements.length > MOST_ANNOUNCEMENTS) this.announcements.shift();
    };
  }

  watch({ routers, followed }: Watch): void {
    this.wanted = routers;
    this.simulation.recorder?.following.watch(followed);
  }

  /** The state at a stop, and what was heard and seen since the last. */
  view(waitSeconds: number): AgentView {
    const { simulation } = this;
    const { network } = simulation;
    const routers = this.wanted.flatMap(({ isp, router }) => {
      const id = network.isps.find(({ plan }) => plan.index === isp)?.routerIds[router];
      return network.routers[id ?? NONE] ?? [];
    });
    return {
      agent: simulation.plan.agent,
      clockNs: simulation.progress().nowNs,
      events: simulation.events,
      waitSeconds,
      isps: network.isps.map((isp) => totalsOf(isp, network.routersOf(isp))),
      ports: this.ports,
      portBytes: Float64Array.from(this.shownFaces, (face) => face.dataBytes),
      announcements: this.announcements.splice(0),
      routers: routers.map((router) => routerDetail(router, simulation)),
      followed: simulation.recorder?.following.takeRows() ?? [],
    };
  }
}

function totalsOf({ plan }: Isp, routers: readonly Router[]): IspTotals {
  const sum = (figure: (counts: Router["counts"]) => number): number =>
    routers.reduce((total, { counts }) => total + figure(counts), 0);
  return {
    isp: plan.index,
    answered: sum((counts) => counts.cacheHits + counts.aggregated + counts.replicaHits + counts.originFetches),
    failed: sum((counts) => counts.failed),
    cacheHits: sum((counts) => counts.cacheHits),
    delayNs: sum((counts) => counts.delayNs),
    deliveredBytes: sum((counts) => counts.deliveredBytes),
    transitBytes: sum((counts) => counts.transitBytes),
    peeringBytes: sum((counts) => counts.peeringBytes),
  };
}
