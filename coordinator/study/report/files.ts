import { existsSync } from "node:fs";
import { join } from "node:path";
import { checkFolder } from "../../results/output/folder.js";

export const REPORT_FILE = "report.html";
const PLOTS_FOLDER = "plots";

/** A sweep gets a set of plots for each combination of the values that are neither its x axis nor its series. */
export const MOST_PANELS = 12;

const RUN_PLOTS = [
  "map",
  "hit-ratio-over-time",
  "hit-ratio-by-rank",
  "delay-distribution",
  "hit-ratio-over-time-by-group",
  "delay-distribution-by-group",
  "peering-balance",
  "control-overhead",
  ...["router-hits", "pit-entries", "store-entries", "link-load", "link-queues", "link-drops"],
];
const SWEEP_PLOTS = [
  "saving",
  "traffic",
  "hit-ratio",
  "delay",
  "hops",
  "bill",
  "monthly",
  "peering",
  "control",
  "failed",
] as const;

export function plotFile(name: string): string {
  return `${PLOTS_FOLDER}/${name}.svg`;
}

/** Every file that a report can have. Only these are ever removed, so a user's own plots are safe beside them. */
const REPORT_FILES = [
  ...[...RUN_PLOTS, "cost-by-size"].map(plotFile),
  ...SWEEP_PLOTS.flatMap((name) =>
    Array.from({ length: MOST_PANELS + 1 }, (_, panel) => plotFile(panel === 0 ? name : `${name}-${panel}`)),
  ),
  REPORT_FILE,
];

export function checkReportFolder(folder: string, inputs: ReadonlySet<string>): void {
  checkFolder(folder, REPORT_FILES, inputs);
  checkFolder(join(folder, PLOTS_FOLDER), [], inputs);
}

/** For `writeFolder`: this report's files, if there is a report, and no text for those that only an earlier one had. */
export function reportFiles(
  folder: string,
  report: ReadonlyMap<string, string> = new Map(),
): [string, string | undefined][] {
  const stale = REPORT_FILES.filter((file) => !report.has(file) && existsSync(join(folder, file)));
  return [...stale.map((file): [string, undefined] => [file, undefined]), ...report];
}
