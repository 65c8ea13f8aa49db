import { availableParallelism } from "node:os";
import { ScenarioDocument, ScenarioText } from "../coordinator/input/scenario/document.js";
import { aboutCost, costOfAll, estimateSpeedUp } from "../coordinator/run/partition/cost.js";
import { summarizeIsp } from "../coordinator/world/summary.js";
import { closeWorld, expectedEndNs } from "../coordinator/world/world.js";
import { InputError } from "../shared/base/errors.js";
import { formatTime, NS_PER_MS, NS_PER_SECOND } from "../shared/base/units.js";
import { neighboursOf } from "../shared/plan/agent-plan.js";
import { checkOperatorsFile, isOperatorsFile } from "./checking/operators-file.js";
import type { ScenarioSummary } from "./checking/summary.js";
import { checkSweep } from "./checking/sweep.js";
import { prepare, prepareBaseline, type ScenarioOptions, type ScenarioSource } from "./running/prepare.js";

/** Checks a scenario, its sweep and every file that it names, without simulating. Rejects with an `InputError` if one is wrong. */
export async function check(source: ScenarioSource, options: ScenarioOptions = {}): Promise<ScenarioSummary> {
  if (typeof source === "string") {
    const document = new ScenarioDocument(
      ScenarioText.read(source, () => {}),
      () => {},
    );
    if (isOperatorsFile(document)) return checkOperatorsFile(document, source, options);
  }
  const sweep = await checkSweep(source, options);
  const prepared = await prepare(source, options, { isOnlyChecked: true }).catch(async (error) => {
    if (!sweep || !(error instanceof InputError)) throw error;
    options = { ...options, set: sweep.firstPoint };
    const first = await prepare(source, options, { isOnlyChecked: true });
    first.warn(
      `This describes the sweep's first run. Without the swept values the scenario cannot be run: ${error.message}`,
    );
    return first;
  });
  const { scenario, world, plans, loads, warnings, warn } = prepared;
  closeWorld(world);
  const baseline = await prepareBaseline(source, prepared, options, { isOnlyChecked: true });
  if (baseline) closeWorld(baseline.world);
  const endNs = expectedEndNs(world);
  const { warmupNs } = world.settings;
  // A private ISP's demand is not known here, and an incident may start some.
  const hasPrivateIsps = world.isps.some(({ plan }) => plan.isPrivate);
  const isDemandKnown = scenario.events.length === 0 && !hasPrivateIsps;
  if (isDemandKnown && world.isps.every(({ forecast }) => forecast.requests === 0)) {
    warn("Nothing would be measured: no ISP has any demand within the run.");
  } else if (isDemandKnown && endNs < warmupNs) {
    warn(`Nothing would be measured: the demand ends after about ${formatTime(endNs)}, within run.warmup.`);
  }
  const estimate = costOfAll([prepared, baseline ?? []].flat().map(({ cost }) => cost));
  for (const warning of aboutCost(estimate, true, "A run")) warn(warning);
  for (const warning of sweep ? aboutCost(sweep.summary.estimate, true, "The sweep") : []) warn(warning);
  return {
    name: world.name,
    seed: world.settings.seed,
    expectedSeconds: endNs / NS_PER_SECOND,
    isps: world.isps.map(summarizeIsp),
    agents: plans.map(({ shares, lookaheadNs }, agent) => {
      const leastNs = Math.min(...lookaheadNs);
      const { routers, events, rounds } = loads[agent]!;
      return {
        isps: shares.map(({ isp }) => isp.name),
        routers,
        ...(Number.isFinite(leastNs) && { lookaheadMs: leastNs / NS_PER_MS }),
        neighbours: neighboursOf({ lookaheadNs }).length,
        expectedEvents: Math.round(events),
        expectedRounds: Math.round(rounds),
      };
    }),
    estimate,
    ...(plans.length > 1 && !hasPrivateIsps && { speedUp: estimateSpeedUp(loads, availableParallelism()) }),
    ...(sweep && { sweep: sweep.summary }),
    warnings: [...warnings],
  };
}
