import {
  formatBytes,
  formatCount,
  formatMoney,
  formatTime,
  NS_PER_SECOND,
  plural,
} from "../../../shared/base/units.js";
import { formatChangeMs, formatMs, formatShare } from "../../../shared/figures/quantities.js";
import { hasMoney } from "../../../shared/results/money.js";
import type { Results, Totals } from "../../../shared/results/results.js";
import { parsePath } from "../../input/scenario/overrides.js";
import { networkMap } from "../../results/map/network-map.js";
import type { Records } from "../../results/records/tables.js";
import type { World } from "../../world/world.js";
import { describeValues } from "../sweep/grid.js";
import { axisNames, valueNames } from "../sweep/labels.js";
import { bytesOf, cachesAnswer, optionSubject, savingAnswer, type Traffic, trafficOf } from "./answer.js";
import { groupSections } from "./group-section.js";
import { renderReport, type Section } from "./page.js";
import { runSections } from "./run-sections.js";
import { seriesSections } from "./series-sections.js";

const MOST_ISP_ROWS = 12;

export interface RunReportInput {
  world: Pick<World, "name" | "isps">;
  results: Results;
  /** The scenario as it was written, with its `baseline` if it has one. */
  scenario: Record<string, unknown>;
  baseline?: Results | undefined;
  warnings: readonly string[];
  /** The ISP that the answer is about, in place of all together. */
  isp?: string | undefined;
  records?: Records | undefined;
}

/** A run's `report.html` and plots, by their paths in its folder. */
export function runReport({
  world,
  scenario,
  results,
  baseline,
  warnings,
  isp,
  records,
}: RunReportInput): Promise<Map<string, string>> {
  const { measuredSeconds, seed } = results;
  const [totals, before] =
    isp === undefined ? [results.totals, baseline?.totals] : [results.isps[isp]!, baseline?.isps[isp]];
  const traffic = trafficOf((before ?? totals).transitBytes > 0);
  const routers = world.isps.reduce((sum, { map }) => sum + map.routers.length, 0);
  const measured = `${plural(results.totals.requests, "request")} in ${formatTime(measuredSeconds * NS_PER_SECOND)}`;

  const changes = (scenario.baseline ?? {}) as Record<string, unknown>;
  const names = namesOf(scenario, changes, isp);
  let answer = cachesAnswer((key) => totals[key]);
  const details = [
    `Consumers got ${formatBytes(totals.deliveredBytes)}. Transit and provider links carried ${formatBytes(totals.transitBytes)}.`,
  ];
  if (before && bytesOf(traffic, before) > 0) {
    const [was, is] = [bytesOf(traffic, before), bytesOf(traffic, totals)];
    details[0] =
      `${Object.keys(changes).length > 0 ? `The baseline has ${describeValues(changes)}. Its` : "The baseline's"} ${traffic.noun} is ${formatBytes(was)} and its mean delay ` +
      `${formatMs(before.meanDelayMs)}; this run's are ${formatBytes(is)} and ${formatMs(totals.meanDelayMs)}.`;
    const [from, to] = [before, totals].map(({ monthly }) => formatMoney(monthly!.total, results.currency));
    if (hasMoney(results) || hasMoney(baseline!)) details.push(`The cost goes from ${from} to ${to} a month.`);
    answer = savingAnswer(
      names.subject,
      names.baseline,
      traffic,
      1 - is / was,
      totals.meanDelayMs - before.meanDelayMs,
    );
  }
  if (isp !== undefined) details.push(`That is for ${isp} alone. The tables and plots are of all ISPs.`);
  const reference = baseline && { name: names.baseline, results: baseline };
  return renderReport({
    name: world.name,
    facts: `${plural(world.isps.length, "ISP")}, ${plural(routers, "router")}, ${measured}, seed ${seed}`,
    answer,
    details,
    warnings,
    sections: [
      ispSection(results, baseline, traffic),
      ...groupSections(results, baseline),
      ...(hasMoney(results) ? [moneySection(results, baseline)] : []),
      ...runSections(networkMap(world, results), { name: names.run, results }, reference),
      ...(records ? seriesSections(records) : []),
    ],
  });
}

/** Where the baseline changes one value that the scenario gives, the two runs are called by their values. */
function namesOf(
  scenario: Record<string, unknown>,
  changes: Record<string, unknown>,
  isp: string | undefined,
): Record<"subject" | "run" | "baseline", string> {
  const [path, ...more] = Object.keys(changes);
  const own = path && parsePath(path).reduce<unknown>((parent, key) => Object(parent)[key], scenario);
  if (!path || more.length > 0 || own === undefined || changes[path] === null) {
    return { subject: isp ?? "This run", run: "this run", baseline: "the baseline" };
  }
  const axis = { path, values: [own, changes[path]] };
  const [run, baseline] = valueNames(axis) as [string, string];
  return { subject: optionSubject(axisNames([axis])[0]!, run, isp), run, baseline };
}

function ispSection(results: Results, baseline: Results | undefined, traffic: Traffic): Section {
  const row = (name: string, now: Totals, before: Totals | undefined): string[] => {
    const ifAnswered = (text: string): string => (now.requests > now.failed ? text : "–");
    const compared = [
      before && bytesOf(traffic, before) > 0 ? formatShare(1 - bytesOf(traffic, now) / bytesOf(traffic, before)) : "–",
      before ? ifAnswered(formatChangeMs(now.meanDelayMs - before.meanDelayMs)) : "–",
    ];
    return [
      ...[name, formatCount(now.requests), formatCount(now.failed)],
      ...[ifAnswered(formatShare(now.hitRatio)), ifAnswered(formatMs(now.meanDelayMs))],
      ...[formatBytes(now.transitBytes), formatBytes(now.peeringBytes), ...(baseline ? compared : [])],
    ];
  };
  const isps = Object.entries(results.isps);
  const isCut = isps.length > MOST_ISP_ROWS;
  if (isCut) isps.sort(([, a], [, b]) => b.transitBytes - a.transitBytes);
  const headings = ["ISP", "requests", "failed", "hit ratio", "mean delay", "transit", "peering"];
  const rows = [
    [...headings, ...(baseline ? [`${traffic.noun} saved`, "delay change"] : [])],
    ...isps.slice(0, MOST_ISP_ROWS).map(([isp, totals]) => row(isp, totals, baseline?.isps[isp])),
    ...(isps.length > 1 ? [row("all ISPs", results.totals, baseline?.totals)] : []),
  ];
  const remarks = isCut ? [`These ${MOST_ISP_ROWS} have the most transit. All are in isps.csv.`] : [];
  return { heading: "ISPs", remarks, table: { rows, textColumns: 1 } };
}

function moneySection(results: Results, baseline: Results | undefined): Section {
  const row = (name: string, { monthly }: Totals, before: Totals | undefined): string[] => [
    name,
    ...[monthly!.transit, monthly!.caches, monthly!.income, monthly!.total].map((amount) => formatMoney(amount)),
    ...(baseline ? [before?.monthly ? formatMoney(before.monthly.total - monthly!.total) : "–"] : []),
  ];
  const isps = Object.entries(results.isps);
  if (isps.length > MOST_ISP_ROWS) isps.sort(([, a], [, b]) => b.transitBytes - a.transitBytes);
  const rows = [
    ["ISP", "transit", "caches", "income", "total", ...(baseline ? ["saved"] : [])],
    ...isps.slice(0, MOST_ISP_ROWS).map(([isp, totals]) => row(isp, totals, baseline?.isps[isp])),
    ...(isps.length > 1 ? [row("all ISPs", results.totals, baseline?.totals)] : []),
  ];
  const unit = results.currency ?? "the prices' currency";
  return {
    heading: "Money",
    remarks: [`In ${unit}, for 30 days at the measured rate.`],
    table: { rows, textColumns: 1 },
  };
}
