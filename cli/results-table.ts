import { formatBytes, formatCount, formatMoney, plural } from "../shared/base/units.js";
import { shownGroupRows } from "../shared/results/groups.js";
import type { MatchResults } from "../shared/results/match.js";
import { hasMoney, perMonth } from "../shared/results/money.js";
import type { GroupResults, Results, RunInfo, Totals } from "../shared/results/results.js";
import { MOST_ROWS, percent, table } from "./table.js";

type Column = [heading: string, cell: (totals: Totals, isp: string | undefined) => string];

const money = (amount: number): string => amount.toFixed(2);
const ifAnswered = (totals: GroupResults, text: string): string => (totals.requests > totals.failed ? text : "-");

/** A row for each ISP, or for those with the most transit if they are many, and one for all. */
function ispTable(results: Results, columns: Column[]): string {
  const isps = Object.entries(results.isps);
  if (isps.length > MOST_ROWS) isps.sort(([, a], [, b]) => b.transitBytes - a.transitBytes);
  const rows = isps.slice(0, MOST_ROWS).map(([isp, totals]) => [isp, ...columns.map(([, cell]) => cell(totals, isp))]);
  if (isps.length > MOST_ROWS) rows.push([`(${formatCount(isps.length - MOST_ROWS)} more)`, ...columns.map(() => "")]);
  if (isps.length > 1) rows.push(["total", ...columns.map(([, cell]) => cell(results.totals, undefined))]);
  return table([["ISP", ...columns.map(([heading]) => heading)], ...rows]);
}

/** What ISPs and groups both have. */
const REQUEST_COLUMNS: [heading: string, cell: (totals: GroupResults) => string][] = [
  ["requests", (totals) => formatCount(totals.requests)],
  ["hit ratio", (totals) => ifAnswered(totals, percent(totals.hitRatio))],
  ["aggregated", (totals) => formatCount(totals.aggregated)],
  ["failed", (totals) => formatCount(totals.failed)],
  ["delay", (totals) => ifAnswered(totals, `${totals.meanDelayMs.toFixed(1)} ms`)],
  ["hops", (totals) => ifAnswered(totals, totals.meanHops.toFixed(2))],
];

function groupTable(results: Results): string {
  const { rows, areAll } = shownGroupRows(results, MOST_ROWS);
  const columns = [...REQUEST_COLUMNS];
  columns.push(["delivered", ({ deliveredBytes }) => formatBytes(deliveredBytes)]);
  const cells = rows.map(({ isp = "all", group, figures }) => [
    isp,
    group,
    ...columns.map(([, cell]) => cell(figures)),
  ]);
  const text = table([["ISP", "group", ...columns.map(([heading]) => heading)], ...cells], 2);
  return areAll ? text : `${text}\nEach ISP's groups are in groups.csv, which --out writes.`;
}

export function resultsTable(results: Results): string {
  const columns: Column[] = [
    ...REQUEST_COLUMNS,
    ["transit", (totals) => formatBytes(totals.transitBytes)],
    ["peering", (totals) => formatBytes(totals.peeringBytes)],
  ];

  if (hasMoney(results)) columns.push([perMonth(results), (totals) => formatMoney(totals.monthly!.total)]);
  return (
    ispTable(results, columns) +
    (results.totals.groups ? `\n\n${groupTable(results)}` : "") +
    (results.match ? `\n\n${scoreTable(results.match, results.currency)}` : "")
  );
}

function scoreTable({ scores, winners }: MatchResults, currency = "the prices' currency"): string {
  const keys = ["score", "income", "transit", "caches", "fees", "waiting", "failures"] as const;
  const rows = Object.entries(scores)
    .sort(([, a], [, b]) => b.score - a.score)
    .map(([isp, own]) => [isp, ...keys.map((key) => money(own[key]))]);
  return `In ${currency}, for the month that the match stands for:\n${table([["ISP", ...keys], ...rows])}\n${winners.join(" and ")} won the match.`;
}

/** What each ISP saves against the baseline. */
export function savingsTable(results: Results, baseline: Results): string {
  const compared = (heading: string, cell: (now: Totals, before: Totals) => string): Column => [
    heading,
    (now, isp) => {
      const before = isp === undefined ? baseline.totals : baseline.isps[isp];
      return before ? cell(now, before) : "-";
    },
  ];
  const saved = (now: number, before: number): string => (before > 0 ? percent(1 - now / before) : "-");
  const columns = [
    compared("baseline transit", (_, before) => formatBytes(before.transitBytes)),
    compared("transit saved", (now, before) => saved(now.transitBytes, before.transitBytes)),
    compared("delay change", (now, before) => {
      const change = now.meanDelayMs - before.meanDelayMs;
      return ifAnswered(now, `${change > 0 ? "+" : ""}${change.toFixed(1)} ms`);
    }),
  ];
  if (hasMoney(results) || hasMoney(baseline)) {
    columns.push(
      compared(`baseline ${perMonth(results)}`, (_, before) => formatMoney(before.monthly!.total)),
      compared(`${perMonth(results)} saved`, (now, before) => formatMoney(before.monthly!.total - now.monthly!.total)),
    );
  }
  return `Savings against the baseline:\n${ispTable(results, columns)}`;
}

export function runSummary({ events, wallSeconds, agents, rounds }: RunInfo): string {
  const where = agents[0]!.pid === process.pid ? "in one process" : `on ${plural(agents.length, "agent")}`;
  const pace = agents.length > 1 ? `, in ${plural(rounds, "round")}` : "";
  return `${plural(events, "event")} in ${wallSeconds.toFixed(1)} s ${where}${pace}.`;
}
