import type { Results, RunInfo, Totals } from "../shared/results.js";
import { formatBytes, formatCount, plural } from "../shared/units.js";
import { MOST_ROWS, percent, table } from "./table.js";

const HEADINGS = ["ISP", "requests", "hit ratio", "aggregated", "failed", "delay", "hops", "transit", "peering"];

function row(name: string, totals: Totals): string[] {
  const ifAnswered = (text: string): string => (totals.requests > totals.failed ? text : "-");
  return [
    name,
    formatCount(totals.requests),
    ifAnswered(percent(totals.hitRatio)),
    formatCount(totals.aggregated),
    formatCount(totals.failed),
    ifAnswered(`${totals.meanDelayMs.toFixed(1)} ms`),
    ifAnswered(totals.meanHops.toFixed(2)),
    formatBytes(totals.transitBytes),
    formatBytes(totals.peeringBytes),
  ];
}

/** A row for each ISP, or for those with the most transit if they are many. */
export function resultsTable(results: Results): string {
  const isps = Object.entries(results.isps);
  if (isps.length > MOST_ROWS) isps.sort(([, a], [, b]) => b.transitBytes - a.transitBytes);
  const rows = isps.slice(0, MOST_ROWS).map(([name, totals]) => row(name, totals));
  if (isps.length > MOST_ROWS)
    rows.push(HEADINGS.map((_, i) => (i === 0 ? `(${formatCount(isps.length - MOST_ROWS)} more)` : "")));
  if (isps.length > 1) rows.push(row("total", results.totals));
  return table([HEADINGS, ...rows]);
}

export function runSummary({ events, wallSeconds, agents, rounds }: RunInfo): string {
  const where = agents[0]!.pid === process.pid ? "in one process" : `on ${plural(agents.length, "agent")}`;
  const pace = agents.length > 1 ? `, in ${plural(rounds, "round")}` : "";
  return `${plural(events, "event")} in ${wallSeconds.toFixed(1)} s ${where}${pace}.`;
}
