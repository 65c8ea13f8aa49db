import type { Command } from "commander";
import type { ScenarioSummary } from "../api/checking/summary.js";
import {
  formatBytes,
  formatCount,
  formatRoughTime,
  formatTime,
  NS_PER_SECOND,
  plural,
  roughly,
} from "../shared/base/units.js";
import { type ScenarioFlags, scenarioCommand, scenarioOptions, warn } from "./options.js";
import { MOST_ROWS, table } from "./table.js";

const ABOUT_PRIVATE =
  "Of a private ISP only the border routers and outside links are known, and its requests are not counted here.\n" +
  'Start the scenario with "cachefed coordinator", for its operator to join.';

export function checkCommand(program: Command): void {
  scenarioCommand(
    program,
    "check",
    "validate a scenario and its files, and estimate the time and memory of its run and sweep",
  )
    .option("--json", "print the description as JSON")
    .action(async (scenario: string, flags: ScenarioFlags) => {
      const { check } = await import("../api/check.js");
      const bar = new (await import("./progress-bar.js")).ProgressBar();
      const summary = await check(scenario, {
        ...(await scenarioOptions(flags)),
        onSetUp: (step, fraction) => bar.showSetUp(step, fraction),
        onWarning: bar.above(warn),
      }).finally(() => bar.clear());
      console.log(flags.json ? JSON.stringify(summary, null, 2) : describe(summary));
    });
}

function describe({ name, seed, expectedSeconds, isps, agents, estimate, speedUp, sweep }: ScenarioSummary): string {
  const requests = isps.reduce((sum, isp) => sum + isp.expectedRequests, 0);
  const time = formatTime(expectedSeconds * NS_PER_SECOND);
  const ispRows = isps.slice(0, MOST_ROWS).map((isp) => [
    isp.name,
    isp.caches,
    Object.entries(isp.borders)
      .map(([relation, count]) => `${count} ${relation}`)
      .join(", "),
    ...[isp.routers, isp.links, isp.routersWithDemand, isp.expectedRequests].map(formatCount),
  ]);
  const events = agents.reduce((sum, agent) => sum + agent.expectedEvents, 0);
  const agentRows = agents.map((agent, index) => [
    String(index + 1),
    agent.isps.length > 4 ? plural(agent.isps.length, "ISP") : agent.isps.join(", "),
    formatCount(agent.routers),
    agent.lookaheadMs === undefined ? "unlimited" : `${agent.lookaheadMs} ms`,
    String(agent.neighbours),
    `${((100 * agent.expectedEvents) / events).toFixed(1)}%`,
    formatCount(roughly(agent.expectedRounds)),
  ]);
  return [
    `${name} is valid: ${plural(isps.length, "ISP")}, about ${plural(requests, "request")} in ${time}, seed ${seed}.`,
    table([["ISP", "caches", "outside links", "routers", "links", "with demand", "requests"], ...ispRows], 3) +
      (isps.length > MOST_ROWS ? `\n(${formatCount(isps.length - MOST_ROWS)} more)` : ""),
    ...(isps.some(({ isPrivate }) => isPrivate) ? [ABOUT_PRIVATE] : []),
    // An operator's file has no agents of its own.
    ...(agents.length > 0
      ? [
          table([["agent", "ISPs", "routers", "lookahead", "neighbours", "events", "rounds"], ...agentRows], 2),
          ...(speedUp ? [aboutSpeedUp(speedUp)] : []),
          `A run takes ${inWords(estimate)}.${sweep ? `\n${aboutSweep(sweep)}` : ""}`,
        ]
      : []),
  ].join("\n\n");
}

function inWords({ seconds, memoryBytes }: ScenarioSummary["estimate"]): string {
  return `roughly ${formatRoughTime(seconds)} and ${formatBytes(roughly(memoryBytes))} of memory`;
}

function aboutSpeedUp({ byEvents, here, onCluster }: NonNullable<ScenarioSummary["speedUp"]>): string {
  const times = (ratio: number): string => (ratio < 10 ? ratio.toPrecision(2) : ratio.toFixed(0));
  return (
    `Leaving out the set-up, these agents should be ${times(here)} times as fast as one process on this machine, and ` +
    `${times(onCluster)} times with a machine for each agent.\nThe whole run has ${times(byEvents)} times as many events as its busiest agent.`
  );
}

function aboutSweep({ points, runs, pointsChecked, estimate }: NonNullable<ScenarioSummary["sweep"]>): string {
  const checked =
    pointsChecked < points
      ? `Every swept value is valid, in the ${formatCount(pointsChecked)} of ${formatCount(points)} combinations that were tried`
      : "Every combination is valid";
  return `The sweep has ${plural(runs, "run")}, and takes ${inWords(estimate)}. ${checked}.`;
}
