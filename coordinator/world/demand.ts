import { KeyError } from "../../shared/base/errors.js";
import { sortedBy } from "../../shared/base/order.js";
import { formatCount, MAX_TIME_NS, NS_PER_SECOND } from "../../shared/base/units.js";
import { hashKey, hashUniform } from "../../shared/maths/random.js";
import { truncatedExponentialMean } from "../../shared/maths/truncated-means.js";
import type { IspPlan, Settings } from "../../shared/plan/plan.js";
import { RateProfile } from "../../shared/plan/rate-profile.js";
import { traceFields } from "../../shared/scenario/trace.js";
import {
  type DemandSpec,
  drawnFields,
  type FlashCrowd,
  type Popularity,
  type SyntheticDemandPlan,
} from "../../shared/scenario/workload.js";
import type { LoadContext } from "../input/text/context.js";
import { selectRouters } from "./select.js";
import type { IspMap, WorldIsp } from "./world.js";

/** Unless arrivals are Poisson, each consumer takes memory. */
const MOST_TIMED_CONSUMERS = 1e7;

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
  if (spec.trace === undefined) return planDrawnDemand(spec, map, settings);

  const stray = Object.keys(drawnFields).find((key) => spec[key as keyof typeof drawnFields] !== undefined);
  if (stray) throw new KeyError([stray], "does not apply to a trace. Remove it.");
  const { loadTrace } = await import("../input/trace/load.js");
  const names = map.routers.map(({ name }) => name);
  const trace = await loadTrace(
    { ...spec, trace: spec.trace },
    { names, selected: routersOf(spec, map, settings) },
    context,
  );
  const routers = Int32Array.from(names.keys()).filter((router) => trace.requestsByRouter[router]! > 0);
  const endNs = Math.min(trace.endNs, settings.durationNs);
  const share = endNs === trace.endNs ? 1 : Math.max(0, (endNs - trace.startNs) / (trace.endNs - trace.startNs));
  return {
    plan: { kind: "trace", routers, blocks: trace.blocks },
    trace,
    forecast: {
      requestsByRouter: trace.requestsByRouter.map((requests) => requests * share),
      requests: trace.requests * share,
      endNs,
    },
  };
}

function routersOf({ at = "all" }: DemandSpec, map: IspMap, { seed }: Settings): number[] {
  return selectRouters(at, map, seed, "demand");
}

export function planDrawnDemand(
  spec: DemandSpec,
  map: IspMap,
  settings: Settings,
): Demand & { plan: SyntheticDemandPlan } {
  const routers = routersOf(spec, map, settings);
  const stray = Object.keys(traceFields).find((key) => key in spec);
  if (stray) throw new KeyError([stray], "applies only to a trace. Add trace: FILE, or remove it.");
  const { rate, requests = Number.POSITIVE_INFINITY, arrivals = { type: "poisson" } } = spec;
  if (rate === undefined) throw new KeyError([], "needs a rate (each consumer's requests per second) or a trace.");
  const popularity = popularityOf(spec, settings);
  checkShares(spec.flashCrowds ?? []);
  const flashCrowds = sortedBy(spec.flashCrowds ?? [], (crowd) => [crowd.from, JSON.stringify(crowd)]);
  if (Math.min(requests, settings.durationNs) === Number.POSITIVE_INFINITY) {
    throw new KeyError([], "would never end. Give it requests (the ISP's total), or set run.duration.");
  }

  const consumers = countConsumers(spec.consumers ?? 1, routers, map, settings.seed);
  const allConsumers = consumers.reduce((sum, count) => sum + count);
  if (arrivals.type !== "poisson" && allConsumers > MOST_TIMED_CONSUMERS) {
    throw new KeyError(
      ["consumers"],
      `come to ${formatCount(allConsumers)}, and ${arrivals.type} arrivals allow ${formatCount(MOST_TIMED_CONSUMERS)} ` +
        "in an ISP. Use poisson arrivals, which so many consumers together resemble.",
    );
  }
  const gapNs = NS_PER_SECOND / rate;
  if (!Number.isFinite(gapNs)) throw new KeyError(["rate"], "is too small to compute with. Raise it.");
  const requestsPerNs =
    allConsumers / (arrivals.type === "exponential" ? truncatedExponentialMean(gapNs, arrivals.cap) : gapNs);
  const profile = new RateProfile(flashCrowds, 0);
  const endNs = Math.min(settings.durationNs, profile.elapsedNs(requests / requestsPerNs));
  if (endNs > MAX_TIME_NS) {
    throw new KeyError(["rate"], "at this rate the requests take more than 104 days, the longest run. Raise it.");
  }
  const expected = Math.min(requests, profile.steadyNs(settings.durationNs) * requestsPerNs);
  const requestsByRouter = new Float64Array(map.routers.length);
  routers.forEach((router, place) => {
    requestsByRouter[router] = (expected * consumers[place]!) / allConsumers;
  });
  const taste = spec.taste?.shuffle ? { shuffle: spec.taste.shuffle, name: spec.taste.name ?? map.name } : undefined;
  return {
    plan: {
      kind: "synthetic",
      routers: Int32Array.from(routers),
      consumers,
      rate,
      requests,
      arrivals,
      popularity,
      taste,
      flashCrowds,
    },
    forecast: { requestsByRouter, requests: expected, endNs },
  };
}

function popularityOf(spec: DemandSpec, { catalog }: Settings): Popularity {
  const popularity = spec.popularity ?? catalog.popularity;
  if (popularity?.type === "shot-noise") {
    if (!spec.taste?.shuffle) return popularity;
    throw new KeyError(["taste"], "shuffles ranks, and shot noise has none. Remove it, or set its shuffle to 0.");
  }
  if (catalog.objects !== undefined && popularity !== undefined) return popularity;
  const example = "catalog: { objects: 10000, popularity: { type: zipf, alpha: 0.8 } }";
  const missing = catalog.objects ? "popularity" : "objects";
  throw new KeyError([], `draws from the catalogue, which has no ${missing}. Add ${example}.`);
}

function checkShares(crowds: FlashCrowd[]): void {
  crowds.forEach(({ from: startNs }, place) => {
    const present = crowds.filter(({ from, duration }) => from <= startNs && startNs < from + duration);
    // Shares such as 0.1, 0.2 and 0.7 may add up to a hair above 1.
    if (present.reduce((sum, { share }) => sum + share, 0) > 1 + 1e-9) {
      throw new KeyError(
        ["flashCrowds", place, "share"],
        "and the shares of the crowds that it overlaps add up to more than 1. Lower one of them.",
      );
    }
  });
}

/** A router's count depends on its name, so selecting other routers as well does not change it. */
function countConsumers(
  count: NonNullable<DemandSpec["consumers"]>,
  routers: number[],
  map: IspMap,
  seed: number,
): Float64Array {
  if (typeof count === "number") return new Float64Array(routers.length).fill(count);
  return Float64Array.from(routers, (router) => {
    const chance = hashUniform(hashKey(seed, "consumers", map.name, map.routers[router]!.name), 0);
    return count.min + Math.floor(chance * (count.max - count.min + 1));
  });
}
