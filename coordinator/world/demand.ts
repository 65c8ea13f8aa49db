import { KeyError } from "../../shared/errors.js";
import type { IspPlan, Settings } from "../../shared/plan.js";
import { traceFields } from "../../shared/scenario/trace.js";
import type { DemandSpec } from "../../shared/scenario/workload.js";
import { MAX_TIME_NS, NS_PER_SECOND } from "../../shared/units.js";
import type { LoadContext } from "../input/context.js";
import { selectRouters } from "./select.js";
import type { IspMap, WorldIsp } from "./world.js";

type Demand = Pick<WorldIsp, "forecast" | "trace"> & { plan?: IspPlan["demand"] };

/** Who asks for what in one ISP. */
export async function planDemand(
  spec: DemandSpec | "none" | undefined,
  map: IspMap,
  settings: Settings,
  context: LoadContext,
): Promise<Demand> {
  if (spec === undefined || spec === "none") {
    return { forecast: { requestsByRouter: new Float64Array(map.routers.length), requests: 0, endNs: 0 } };
  }
  const selected = selectRouters(spec.at ?? "all", map, settings.seed, "demand");
  if (spec.trace === undefined) return drawnDemand(spec, selected, map, settings);

  if (spec.consumers !== undefined) throw new KeyError(["consumers"], "does not apply to a trace. Remove it.");
  const { loadTrace } = await import("../trace/load.js");
  const names = map.routers.map(({ name }) => name);
  const trace = await loadTrace({ ...spec, trace: spec.trace }, { names, selected }, context);
  const routers = Int32Array.from(names.keys()).filter((router) => trace.requestsByRouter[router]! > 0);
  const share = trace.endNs > settings.durationNs ? settings.durationNs / trace.endNs : 1;
  return {
    plan: { kind: "trace", routers, blocks: trace.blocks },
    trace,
    forecast: {
      requestsByRouter: trace.requestsByRouter.map((requests) => requests * share),
      requests: trace.requests * share,
      endNs: trace.endNs * share,
    },
  };
}

function drawnDemand(spec: DemandSpec, routers: number[], map: IspMap, settings: Settings): Demand {
  const stray = Object.keys(traceFields).find((key) => key in spec);
  if (stray) throw new KeyError([stray], "applies only to a trace. Add trace: FILE, or remove it.");
  const { rate, requests = Number.POSITIVE_INFINITY } = spec;
  if (rate === undefined) throw new KeyError([], "needs a rate (each consumer's requests per second) or a trace.");
  const { objects, popularity } = settings.catalog;
  if (objects === undefined || popularity === undefined) {
    const example = "catalog: { objects: 10000, popularity: { type: zipf, alpha: 0.8 } }";
    throw new KeyError(
      [],
      `draws from the catalogue, which has no ${objects ? "popularity" : "objects"}. Add ${example}.`,
    );
  }
  if (Math.min(requests, settings.durationNs) === Number.POSITIVE_INFINITY) {
    throw new KeyError([], "would never end. Give it requests (the ISP's total), or set run.duration.");
  }

  const consumers = new Float64Array(routers.length).fill(spec.consumers ?? 1);
  const allConsumers = consumers.reduce((sum, count) => sum + count);
  const requestsPerNs = (rate * allConsumers) / NS_PER_SECOND;
  const endNs = Math.min(settings.durationNs, requests / requestsPerNs);
  if (endNs > MAX_TIME_NS) {
    throw new KeyError(["rate"], "at this rate the requests take more than 104 days, the longest run. Raise it.");
  }
  const expected = Math.min(requests, settings.durationNs * requestsPerNs);
  const requestsByRouter = new Float64Array(map.routers.length);
  routers.forEach((router, place) => {
    requestsByRouter[router] = (expected * consumers[place]!) / allConsumers;
  });
  return {
    plan: { kind: "synthetic", routers: Int32Array.from(routers), consumers, rate, requests, popularity },
    forecast: { requestsByRouter, requests: expected, endNs },
  };
}
