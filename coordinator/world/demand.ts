import { KeyError, within } from "../../shared/base/errors.js";
import { sortedBy } from "../../shared/base/order.js";
import type { IspPlan, Settings } from "../../shared/plan/plan.js";
import { type DemandSpec, drawnFields, type GroupSpec } from "../../shared/scenario/demand.js";
import { type GroupedDemandPlan, groupsOf, type SyntheticDemandPlan } from "../../shared/scenario/workload.js";
import type { LoadContext } from "../input/text/context.js";
import { forecastOf, planDrawnDemand } from "./drawn-demand.js";
import { selectRouters } from "./select.js";
import type { Forecast, IspMap, WorldIsp } from "./world.js";

type Demand = Pick<WorldIsp, "forecast" | "trace"> & { plan?: IspPlan["demand"] };

/** Who asks for what in one ISP. `fetchNs` guesses how long a closed loop waits for an object. */
export async function planDemand(
  spec: DemandSpec | GroupSpec[] | "none" | undefined,
  map: IspMap,
  settings: Settings,
  context: LoadContext,
  fetchNs: () => number,
): Promise<Demand> {
  if (spec === undefined || spec === "none") return { forecast: together([], map) };
  if (Array.isArray(spec)) {
    const plan = grouped(spec.map((group, place) => within([place], () => planDrawnDemand(group, map, settings))));
    const forecasts = plan.groups.map((group) => forecastOf(group, map, settings, fetchNs));
    return { plan, forecast: together(forecasts, map) };
  }
  if (spec.trace === undefined) {
    const plan = planDrawnDemand(spec, map, settings);
    return { plan, forecast: forecastOf(plan, map, settings, fetchNs) };
  }

  const stray = Object.keys(drawnFields).find((key) => spec[key as keyof typeof drawnFields] !== undefined);
  if (stray) throw new KeyError([stray], "does not apply to a trace. Remove it.");
  const { loadTrace } = await import("../input/trace/load.js");
  const names = map.routers.map(({ name }) => name);
  const trace = await loadTrace(
    { ...spec, trace: spec.trace },
    { names, selected: selectRouters(spec.at ?? "all", map, settings.seed, "demand") },
    context,
  );
  if (trace.requests === 0) return { forecast: together([], map) };
  const routers = Int32Array.from(names.keys()).filter((router) => trace.requestsByRouter[router]! > 0);
  const endNs = Math.min(trace.endNs, settings.durationNs);
  const share = endNs === trace.endNs ? 1 : Math.max(0, (endNs - trace.startNs) / (trace.endNs - trace.startNs));
  return {
    plan: { kind: "trace", routers, blocks: trace.blocks, sizeOf: trace.sizeOf },
    trace,
    forecast: {
      requestsByRouter: trace.requestsByRouter.map((requests) => requests * share),
      requests: trace.requests * share,
      endNs,
    },
  };
}

/** The order in which groups are written decides nothing. */
export function grouped(groups: readonly SyntheticDemandPlan[]): GroupedDemandPlan {
  const routers = Int32Array.from(new Set(groups.flatMap((group) => [...group.routers]))).sort();
  return { kind: "groups", routers, groups: sortedBy(groups, ({ name }) => [name!]) };
}

export const ELASTIC_DEMAND =
  "Consumers in a closed loop ask more when they are answered sooner, so the runs that are compared serve different " +
  "numbers of requests. To compare bytes and bills for the same work, give the demand a total of requests.";

/** Whether the number of its requests depends on how soon they are answered. */
export function isElastic({ demand }: Pick<IspPlan, "demand">): boolean {
  return groupsOf(demand).some(({ think, requests }) => think !== undefined && requests === Number.POSITIVE_INFINITY);
}

function together(forecasts: readonly Forecast[], map: IspMap): Forecast {
  const sum = (of: (forecast: Forecast) => number): number => forecasts.reduce((total, each) => total + of(each), 0);
  return {
    requestsByRouter: Float64Array.from(map.routers, (_, router) => sum((each) => each.requestsByRouter[router]!)),
    requests: sum(({ requests }) => requests),
    endNs: Math.max(0, ...forecasts.map(({ endNs }) => endNs)),
  };
}
