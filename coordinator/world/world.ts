import type { Graph } from "../../shared/maths/graph.js";
import type { Change } from "../../shared/plan/changes.js";
import type { IspPlan, Settings } from "../../shared/plan/plan.js";
import type { IncidentSpec } from "../../shared/scenario/incidents.js";
import type { TopologyRouter } from "../input/topology/model/topology.js";
import type { SpooledTrace } from "../input/trace/spooled-trace.js";
import type { WorldMatch } from "./match.js";

/** An ISP's routers in the order of their names, and the graph between them. */
export interface IspMap {
  name: string;
  routers: TopologyRouter[];
  indexOf: Map<string, number>;
  graph: Graph;
  /** If so, these are only its border routers, and the graph has no links. */
  isPrivate?: boolean;
}

/** What an ISP's consumers are expected to ask for. It guides the partition and the progress bar, never the model. */
export interface Forecast {
  requestsByRouter: Float64Array;
  requests: number;
  endNs: number;
}

export interface WorldIsp {
  plan: IspPlan;
  map: IspMap;
  forecast: Forecast;
  trace?: SpooledTrace | undefined;
  /** For each destination, the links between ISPs that its Interests cross; infinite if it has no route. */
  routeLengths: Float32Array;
}

/** A scenario with every file read, every router chosen and every route between ISPs found. */
export interface World {
  name: string;
  settings: Settings;
  isps: WorldIsp[];
  /** What the scenario's incidents come to. A live run adds to them as it goes. */
  changes: Change[];
  match?: WorldMatch;
  /** No request comes before this, unless from a private ISP. */
  firstRequestNs: number;
  /**
   * The changes for one more incident, which is not before any earlier one. A `KeyError` refuses it.
   * A change of an ISP's caches, scheme or demand can be a trial, which leaves no trace.
   */
  changesFor(incident: IncidentSpec, isTrial?: boolean): Change[];
}

/** When the last request is expected. */
export function expectedEndNs({ isps }: Pick<World, "isps">): number {
  return isps.reduce((last, { forecast }) => Math.max(last, forecast.endNs), 0);
}

/** Lets go of the world's traces. */
export function closeWorld(world: Pick<World, "isps">): void {
  for (const isp of world.isps) isp.trace?.close();
}
