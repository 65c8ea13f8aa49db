import { formatBytes, formatCount } from "../../../shared/base/units.js";
import { formatChangeMs, formatMs, formatShare } from "../../../shared/figures/quantities.js";
import { type GroupRow, shownGroupRows } from "../../../shared/results/groups.js";
import type { GroupResults, Results } from "../../../shared/results/results.js";
import type { Section } from "./page.js";
import { groupFigures } from "./run-sections.js";

const MOST_ROWS = 24;

/** The groups of consumers, if the run has any. */
export function groupSections(results: Results, baseline: Results | undefined): Section[] {
  if (!results.totals.groups) return [];
  const { rows, areAll } = shownGroupRows(results, MOST_ROWS);
  const isAnswered = (figures: GroupResults | undefined): figures is GroupResults =>
    figures !== undefined && figures.requests > figures.failed;
  const cellsOf = ({ isp, group, figures }: GroupRow): string[] => {
    const before = (isp === undefined ? baseline?.totals : baseline?.isps[isp])?.groups?.[group];
    const { requests, failed, hitRatio, meanDelayMs, deliveredBytes } = figures;
    const change = isAnswered(figures) && isAnswered(before) ? formatChangeMs(meanDelayMs - before.meanDelayMs) : "–";
    return [
      ...[isp ?? "all ISPs", group, formatCount(requests), formatCount(failed)],
      ...(isAnswered(figures) ? [formatShare(hitRatio), formatMs(meanDelayMs)] : ["–", "–"]),
      ...[formatBytes(deliveredBytes), ...(baseline ? [change] : [])],
    ];
  };
  const headings = ["ISP", "group", "requests", "failed", "hit ratio", "mean delay", "delivered"];
  return [
    {
      heading: "Groups of consumers",
      remarks: areAll ? [] : ["Each ISP's groups are in groups.csv."],
      table: { rows: [[...headings, ...(baseline ? ["delay change"] : [])], ...rows.map(cellsOf)], textColumns: 2 },
      figures: groupFigures(results),
    },
  ];
}
