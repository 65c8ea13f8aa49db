import { KeyError, within } from "../../shared/base/errors.js";
import { sortedBy } from "../../shared/base/order.js";
import { formatCount, MAX_TIME_NS, NS_PER_MS, NS_PER_SECOND } from "../../shared/base/units.js";
import { hashKey, hashUniform } from "../../shared/maths/random.js";
import { truncatedExponentialMean } from "../../shared/maths/truncated-means.js";
import type { Settings } from "../../shared/plan/plan.js";
import { RateProfile } from "../../shared/plan/rate-profile.js";
import type { DemandSpec, FlashCrowd, ObjectRange, Think } from "../../shared/scenario/demand.js";
import type { Popularity } from "../../shared/scenario/popularity.js";
import { traceFields } from "../../shared/scenario/trace.js";
import type { Catalog, SyntheticDemandPlan } from "../../shared/scenario/workload.js";
import { selectRouters } from "./select.js";
import type { Forecast, IspMap } from "./world.js";

/** Unless arrivals are Poisson, each consumer takes memory. */
const MOST_TIMED_CONSUMERS = 1e7;
/** In a closed loop each has an event in the queue, or a request under way. */
const MOST_LOOPING_CONSUMERS = 1e6;

/** One group, or an ISP's whole demand, which has no name. */
export function planDrawnDemand(
  spec: DemandSpec & { name?: string },
  map: IspMap,
  settings: Settings,
): SyntheticDemandPlan {
  const { name, think, objects, start: startNs, end: endNs } = spec;
  const names = name === undefined ? [] : [name];
  const routers = selectRouters(spec.at ?? "all", map, settings.seed, ["demand", ...names].join(" "));
  const stray = Object.keys(traceFields).find((key) => key in spec);
  if (stray) throw new KeyError([stray], "applies only to a trace. Add trace: FILE, or remove it.");
  const { requests = Number.POSITIVE_INFINITY, arrivals = { type: "poisson" } } = spec;
  const rate = rateOf(spec);
  const popularity = popularityOf(spec, settings);
  checkShares(spec.flashCrowds ?? []);
  const flashCrowds = sortedBy(spec.flashCrowds ?? [], (crowd) => [crowd.from, JSON.stringify(crowd)]);
  if (endNs !== undefined && endNs <= (startNs ?? 0))
    throw new KeyError(["end"], "must be after start. Both count from the start of the run.");
  if (Math.min(requests, settings.durationNs, endNs ?? requests) === Number.POSITIVE_INFINITY) {
    const whose = name === undefined ? "ISP" : "group";
    throw new KeyError([], `would never end. Give it requests (the ${whose}'s total) or an end, or set run.duration.`);
  }

  const consumers = countConsumers(spec.consumers ?? 1, routers, map, settings.seed, names);
  const shuffle = spec.taste?.shuffle;
  const plan: SyntheticDemandPlan = {
    kind: "synthetic",
    routers: Int32Array.from(routers),
    consumers,
    rate,
    requests,
    arrivals,
    popularity,
    taste: shuffle ? { shuffle, name: spec.taste!.name ?? [map.name, ...names].join("/") } : undefined,
    flashCrowds,
    ...withoutUndefined({ name, think, objects, startNs, endNs }),
  };
  checkConsumers(plan);
  if (!Number.isFinite(NS_PER_SECOND / rate)) throw new KeyError(["rate"], "is too small to compute with. Raise it.");
  if (forecastOf(plan, map, settings, () => 0).endNs > MAX_TIME_NS) {
    const [key, remedy] = think === undefined ? ["rate", "Raise"] : ["think", "Lower"];
    throw new KeyError([key], `at this rate the requests take more than 104 days, the longest run. ${remedy} it.`);
  }
  return plan;
}

/** `fetchNs` guesses how long a closed loop waits for an object. */
export function forecastOf(
  plan: SyntheticDemandPlan,
  map: IspMap,
  settings: Settings,
  fetchNs: () => number,
): Forecast {
  const { routers, consumers, requests, startNs = 0 } = plan;
  const allConsumers = consumers.reduce((sum, count) => sum + count);
  const requestsPerNs =
    allConsumers / (plan.think === undefined ? meanGapNs(plan) : meanThinkNs(plan.think) + fetchNs());
  const profile = new RateProfile(plan.flashCrowds, startNs);
  const lastNs = Math.min(settings.durationNs, plan.endNs ?? Number.POSITIVE_INFINITY);
  const requestsByRouter = new Float64Array(map.routers.length);
  if (lastNs <= startNs) return { requestsByRouter, requests: 0, endNs: 0 };
  const expected = Math.min(requests, profile.steadyNs(lastNs - startNs) * requestsPerNs);
  routers.forEach((router, place) => {
    requestsByRouter[router] = (expected * consumers[place]!) / allConsumers;
  });
  const endNs = requests === Number.POSITIVE_INFINITY ? lastNs : startNs + profile.elapsedNs(requests / requestsPerNs);
  return { requestsByRouter, requests: expected, endNs: Math.min(lastNs, endNs) };
}

export function checkRange({ to }: ObjectRange, { objects }: Catalog): void {
  if (objects === undefined) throw new KeyError([], "is a range of the catalogue, which needs catalog.objects.");
  if (to > objects)
    throw new KeyError(
      ["to"],
      `lies beyond the catalogue's ${formatCount(objects)} objects. Lower it, or raise catalog.objects.`,
    );
}

function meanGapNs({ rate, arrivals }: SyntheticDemandPlan): number {
  const gapNs = NS_PER_SECOND / rate;
  return arrivals.type === "exponential" ? truncatedExponentialMean(gapNs, arrivals.cap) : gapNs;
}

function meanThinkNs(think: Think): number {
  if (typeof think === "number") return think;
  return think.cap === undefined ? think.mean : truncatedExponentialMean(think.mean, think.cap);
}

function withoutUndefined<T extends object>(values: T): Partial<T> {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined)) as Partial<T>;
}

function rateOf({ rate, arrivals, think }: DemandSpec): number {
  if (think === undefined) {
    if (rate !== undefined) return rate;
    throw new KeyError([], "needs a rate (each consumer's requests per second), a think time or a trace.");
  }
  if (rate === undefined && arrivals === undefined) return NS_PER_SECOND / Math.max(NS_PER_MS, meanThinkNs(think));
  throw new KeyError(
    [rate === undefined ? "arrivals" : "rate"],
    "does not go with think, by which a consumer asks again when it has its answer. Remove one.",
  );
}

function checkConsumers({ consumers, arrivals, think }: SyntheticDemandPlan): void {
  const all = consumers.reduce((sum, count) => sum + count);
  if (think !== undefined && all > MOST_LOOPING_CONSUMERS) {
    throw new KeyError(
      ["consumers"],
      `come to ${formatCount(all)} at all routers together, and a closed loop allows ${formatCount(MOST_LOOPING_CONSUMERS)}. ` +
        "Use fewer, or give them a rate in place of think.",
    );
  }
  if (arrivals.type !== "poisson" && all > MOST_TIMED_CONSUMERS) {
    throw new KeyError(
      ["consumers"],
      `come to ${formatCount(all)} at all routers together, and ${arrivals.type} arrivals allow ${formatCount(MOST_TIMED_CONSUMERS)} ` +
        "in an ISP. Use poisson arrivals, which so many consumers together resemble.",
    );
  }
}

function popularityOf(spec: DemandSpec, { catalog }: Settings): Popularity {
  const popularity = spec.popularity ?? catalog.popularity;
  if (popularity?.type === "shot-noise") {
    if (spec.objects)
      throw new KeyError(["objects"], "is a range of the catalogue, and shot noise has none. Remove it.");
    if (!spec.taste?.shuffle) return popularity;
    throw new KeyError(["taste"], "shuffles ranks, and shot noise has none. Remove it, or set its shuffle to 0.");
  }
  if (spec.objects) within(["objects"], () => checkRange(spec.objects!, catalog));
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
        "this share and those of the crowds that overlap this one add up to more than 1. Lower one of them.",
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
  names: string[],
): Float64Array {
  if (typeof count === "number") return new Float64Array(routers.length).fill(count);
  return Float64Array.from(routers, (router) => {
    const chance = hashUniform(hashKey(seed, "consumers", map.name, map.routers[router]!.name, ...names), 0);
    return count.min + Math.floor(chance * (count.max - count.min + 1));
  });
}
