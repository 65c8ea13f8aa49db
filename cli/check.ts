import type { Command } from "commander";
import type { ScenarioSummary } from "../api/check.js";
import { formatCount, formatTime, NS_PER_SECOND, plural } from "../shared/units.js";
import { type ScenarioFlags, scenarioCommand, scenarioOptions } from "./options.js";
import { MOST_ROWS, table } from "./table.js";

const ABOUT_PRIVATE =
  "Of a private ISP only the border routers and outside links are known, and its requests are not counted here.\n" +
  'Start the scenario with "cachefed coordinator", for its operator to join.';

export function checkCommand(program: Command): void {
  scenarioCommand(program, "check", "validate a scenario and describe what would run")
    .option("--json", "print the description as JSON")
    .action(async (scenario: string, flags: ScenarioFlags) => {
      const { check } = await import("../api/check.js");
      const summary = await check(scenario, await scenarioOptions(flags));
      console.log(flags.json ? JSON.stringify(summary, null, 2) : describe(summary));
    });
}

function describe({ name, seed, expectedSeconds, isps, agents }: ScenarioSummary): string {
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
  const agentRows = agents.map((agent, index) => [
    String(index + 1),
    agent.isps.length > 4 ? plural(agent.isps.length, "ISP") : agent.isps.join(", "),
    formatCount(agent.routers),
    agent.lookaheadMs === undefined ? "unlimited" : `${agent.lookaheadMs} ms`,
  ]);
  return [
    `${name} is valid: ${plural(isps.length, "ISP")}, about ${plural(requests, "request")} in ${time}, seed ${seed}.`,
    table([["ISP", "caches", "outside links", "routers", "links", "with demand", "requests"], ...ispRows], 3) +
      (isps.length > MOST_ROWS ? `\n(${formatCount(isps.length - MOST_ROWS)} more)` : ""),
    ...(isps.some(({ isPrivate }) => isPrivate) ? [ABOUT_PRIVATE] : []),
    table([["agent", "ISPs", "routers", "lookahead"], ...agentRows], 2),
  ].join("\n\n");
}
