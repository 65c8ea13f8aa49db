import { SyntheticRequests } from "../../../agent/workload/synthetic-requests.js";
import { prepare } from "../../../api/running/prepare.js";
import { line } from "../../support/simulate.js";

export const ZIPF = { objects: 30, popularity: { type: "zipf", alpha: 0.8 } };

/** What the agents are told of an ISP with this demand. */
export async function planned(demand, { catalog = ZIPF, routers = 1, seed = 1, duration = "100d" } = {}) {
  const scenario = line(routers, { demand: { rate: 1, ...demand } }, { catalog, seed, run: { duration } });
  const { world } = await prepare(scenario, { agents: 0 });
  const [{ plan, forecast }] = world.isps;
  return { plan, demand: plan.demand, forecast, settings: world.settings };
}

/** All of its requests, as an agent that has the whole ISP draws them. */
export function requestsOf({ plan, settings }, name = plan.name) {
  const isp = { plan: { ...plan, name }, routerIds: plan.routerNames.map((_, router) => router) };
  const requests = [];
  for (const source = new SyntheticRequests(plan.demand, isp, settings); source.timeNs < Infinity; source.advance()) {
    const { router, object, rank, sizeBytes } = source;
    requests.push({ seconds: source.timeNs / 1e9, router, object, rank, sizeBytes });
  }
  return requests;
}

export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const mean = (values) => sum(values) / values.length;
export const deviation = (values) => Math.sqrt(mean(values.map((value) => value ** 2)) - mean(values) ** 2);

/** How far whole numbers from 0 stray from these weights: chi-square over its 99.9% point, by Wilson and Hilferty. */
export function misfit(values, weights) {
  const counts = weights.map(() => 0);
  for (const value of values) counts[value]++;
  const scale = values.length / sum(weights);
  const chiSquare = sum(counts.map((count, i) => (count - scale * weights[i]) ** 2 / (scale * weights[i])));
  const freedom = weights.length - 1;
  return chiSquare / (freedom * (1 - 2 / (9 * freedom) + 3.09 * Math.sqrt(2 / (9 * freedom))) ** 3);
}
