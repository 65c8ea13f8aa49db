import { RESULT_FILES } from "../../coordinator/results/files.js";
import { checkFolder, writeFolder } from "../../coordinator/results/output/folder.js";
import { jsonLines, type Text } from "../../coordinator/results/output/json.js";
import { checkReportFolder, reportFiles } from "../../coordinator/study/report/files.js";
import { runReport } from "../../coordinator/study/report/run-report.js";
import type { Results } from "../../shared/results/results.js";
import type { PrivateIsp } from "./private-isp.js";

const BASELINE_FILE = "baseline.json";
/** How the run went on the machines is for the coordinator to say. */
const { "run.json": _, ...OWN_FILES } = RESULT_FILES;

/** What a private ISP's operator gets of a joint run. */
export interface OwnOutput {
  results: Results;
  baseline?: Results | undefined;
  warnings: string[];
}

export function checkOwnFolder(out: string, file: string): void {
  checkFolder(out, [BASELINE_FILE, ...Object.keys(OWN_FILES)], new Set([file]));
  checkReportFolder(out, new Set([file]));
}

export async function writeOwnOutput(
  out: string,
  { results, baseline, warnings }: OwnOutput,
  { isp }: PrivateIsp,
): Promise<void> {
  const report = await runReport({
    world: { name: isp.plan.name, isps: [isp] },
    scenario: {},
    results,
    baseline,
    warnings,
  });
  writeFolder(out, [
    ...reportFiles(out, report),
    [BASELINE_FILE, baseline && jsonLines(baseline)],
    ...Object.entries(OWN_FILES).map(([name, make]): [string, Text | undefined] => [name, make(results)]),
  ]);
}
