import { betweenness } from "../../../shared/maths/betweenness.js";
import { Graph } from "../../../shared/maths/graph.js";
import type { Outage } from "../../../shared/plan/changes.js";
import type { CachesPlan, IspPlan, Settings } from "../../../shared/plan/plan.js";
import type { StrategyNeeds } from "../../../shared/scenario/policy.js";
import { meanSizeBytes } from "../../../shared/scenario/workload.js";
import type { Clock } from "../../engine/clock.js";
import type { Distributions } from "../../meters/distributions.js";
import type { Arena } from "../../tables/arena.js";
import { NONE } from "../../tables/record-pool.js";
import type { StoreMaker } from "../tables/content-store.js";
import { Fib } from "../tables/fib.js";

/** What all of an agent's routers use. */
export interface Surroundings {
  settings: Settings;
  clock: Clock;
  /** For the names in their stores. */
  arena: Arena;
  stores: StoreMaker | undefined;
}

/** What the routers of one ISP have in common: its map, and what follows from it. */
export class Isp {
  readonly graph: Graph;
  fib: Fib;
  readonly meanPacketBytes: number;
  wasRerouted = false;
  /** As routing last knew them. */
  downBorders: readonly number[] = [];
  /** How often its scheme has been stopped. */
  schemeEpoch = 0;
  /** What its scheme and its strategy have declared. */
  schemeStopsItsTimers = false;
  strategyStopsItsTimers = false;
  wasPreloaded = false;
  /** What the replacement policies of those caches have set up, by their places. */
  replacementSetups: { caches: CachesPlan; setups: Map<number, unknown> } | undefined = undefined;
  /** The agent's id for each router, for its application face, and for the face of each arc and border; -1 for those of other agents. */
  readonly routerIds: Int32Array;
  readonly applicationFaces: Int32Array;
  readonly arcFaces: Int32Array;
  readonly borderFaces: Int32Array;
  private downLinks: ReadonlySet<number> | undefined = undefined;
  private centrality: Float64Array | undefined = undefined;

  constructor(
    /** Replaced, never changed, when one of the scenario's incidents concerns it. */
    public plan: IspPlan,
    readonly surroundings: Surroundings,
    readonly distributions: Distributions,
    readonly strategyNeeds: StrategyNeeds,
  ) {
    const { size, chunk = Number.POSITIVE_INFINITY } = surroundings.settings.catalog;
    this.meanPacketBytes = Math.min(chunk, meanSizeBytes(size));
    this.graph = new Graph(plan.routerNames.length, plan.links);
    this.routerIds = new Int32Array(plan.routerNames.length).fill(NONE);
    this.applicationFaces = this.routerIds.slice();
    this.arcFaces = new Int32Array(2 * plan.links.length).fill(NONE);
    this.borderFaces = new Int32Array(plan.borders.length).fill(NONE);
    this.fib = new Fib(plan, surroundings.settings, this.graph, this.applicationFaces, this.arcFaces, this.borderFaces);
  }

  /** Without an outage, its own links are as routing last knew them. */
  reroute(routes: IspPlan["routes"], outage: Outage | undefined): void {
    this.plan = { ...this.plan, routes };
    if (outage) [this.downLinks, this.downBorders] = [new Set(outage.links), outage.borders];
    this.fib = new Fib(
      this.plan,
      this.surroundings.settings,
      this.graph,
      this.applicationFaces,
      this.arcFaces,
      this.borderFaces,
      this.downLinks,
    );
    this.wasRerouted = true;
  }

  betweennessOf(router: number): number {
    this.centrality ??= betweenness(this.graph);
    return this.centrality[router]!;
  }
}
