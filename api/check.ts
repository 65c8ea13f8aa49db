import { type IspSummary, summarizeIsp } from "../coordinator/world/summary.js";
import { closeWorld, expectedEndNs } from "../coordinator/world/world.js";
import { formatTime, NS_PER_MS, NS_PER_SECOND } from "../shared/units.js";
import { prepare, prepareBaseline, type ScenarioOptions, type ScenarioSource } from "./prepare.js";

/** What would run. */
export interface ScenarioSummary {
  name: string;
  seed: number;
  /** How long consumers are expected to ask, in simulated time. */
  expectedSeconds: number;
  isps: IspSummary[];
  agents: {
    isps: string[];
    routers: number;
    /** The least delay from any other agent. Absent if no packet can come from one. */
    lookaheadMs?: number;
  }[];
  warnings: string[];
}

/** Checks a scenario and every file that it names, without simulating. Rejects with an `InputError` if one is wrong. */
export async function check(source: ScenarioSource, options: ScenarioOptions = {}): Promise<ScenarioSummary> {
  const prepared = await prepare(source, { ...options, allowPrivate: true });
  const { scenario, world, plans, warnings, warn } = prepared;
  closeWorld(world);
  const baseline = await prepareBaseline(source, prepared, { ...options, allowPrivate: true });
  if (baseline) closeWorld(baseline.world);
  const endNs = expectedEndNs(world);
  const { warmupNs } = world.settings;
  // A private ISP's demand is not known here, and an event may start some.
  const isDemandKnown = scenario.events.length === 0 && !world.isps.some(({ plan }) => plan.isPrivate);
  if (isDemandKnown && world.isps.every(({ forecast }) => forecast.requests === 0)) {
    warn("Nothing would be measured: no ISP has any demand within the run.");
  } else if (isDemandKnown && endNs < warmupNs) {
    warn(`Nothing would be measured: the demand ends after about ${formatTime(endNs)}, within run.warmup.`);
  }
  return {
    name: world.name,
    seed: world.settings.seed,
    expectedSeconds: endNs / NS_PER_SECOND,
    isps: world.isps.map(summarizeIsp),
    agents: plans.map(({ agent, shares, lookaheadNs }) => {
      const leastNs = Math.min(...lookaheadNs.filter((_, other) => other !== agent));
      return {
        isps: shares.map(({ isp }) => isp.name),
        routers: shares.reduce(
          (sum, { routerOwners }) => sum + routerOwners.filter((owner) => owner === agent).length,
          0,
        ),
        ...(Number.isFinite(leastNs) && { lookaheadMs: leastNs / NS_PER_MS }),
      };
    }),
    warnings: [...warnings],
  };
}
