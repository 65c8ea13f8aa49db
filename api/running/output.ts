import { join } from "node:path";
import { resolvedScenario } from "../../coordinator/input/scenario/resolved.js";
import { GROUPS_FILE, RESOLVED_SCENARIO, RESULT_FILES } from "../../coordinator/results/files.js";
import { checkFolder, writeFolder } from "../../coordinator/results/output/folder.js";
import type { Text } from "../../coordinator/results/output/json.js";
import { jsonLines } from "../../coordinator/results/output/json.js";
import type { Records } from "../../coordinator/results/records/tables.js";
import { CHECKPOINTS_FOLDER, RECORD_FILE } from "../../coordinator/run/recovery/record.js";
import { checkReportFolder, reportFiles } from "../../coordinator/study/report/files.js";
import type { Results, RunInfo } from "../../shared/results/results.js";
import type { Prepared } from "./prepare.js";
import { recordFiles } from "./records.js";

const BASELINE_FILE = "baseline.json";

export interface RunOutput {
  /** What `results.json` holds. */
  results: Results;
  /** What `run.json` holds. */
  run: RunInfo;
  /** The results with the changes under the scenario's `baseline`, if it has one. */
  baseline?: Results;
  warnings: string[];
}

/** What a run's folder tells of its scenario. */
type Described = Pick<Prepared, "world" | "inputs"> & {
  document: Pick<Prepared["document"], "value" | "folder">;
  records?: Records | undefined;
};

export function checkOutput(out: string, { inputs, world }: Prepared): void {
  const plans = [...world.isps.map(({ plan }) => plan), ...world.changes];
  const hasGroups = plans.some((each) => "demand" in each && each.demand?.kind === "groups");
  const files = Object.keys(RESULT_FILES).filter((name) => hasGroups || name !== GROUPS_FILE);
  checkFolder(out, [RESOLVED_SCENARIO, BASELINE_FILE, ...files], inputs);
  checkFolder(join(out, CHECKPOINTS_FOLDER), [RECORD_FILE], inputs);
  checkReportFolder(out, inputs);
}

export async function writeOutput(
  out: string,
  output: RunOutput,
  main: Described,
  hasReport = true,
  isp?: string,
): Promise<void> {
  const reporter = hasReport ? await import("../../coordinator/study/report/run-report.js") : undefined;
  const report = await reporter?.runReport({
    ...output,
    world: main.world,
    scenario: main.document.value,
    isp,
    records: main.records,
  });
  writeFolder(out, filesOf(output, main, out, report));
}

/** One at a time, as those of a large run take much memory. */
function* filesOf(
  { results, run, baseline }: RunOutput,
  { document, world, inputs, records }: Described,
  out: string,
  report: Map<string, string> | undefined,
): Generator<[string, Text | undefined]> {
  yield* recordFiles(out, records, inputs);
  yield* reportFiles(out, report);
  yield [RESOLVED_SCENARIO, resolvedScenario(document, world.name, results.seed, out)];
  yield [BASELINE_FILE, baseline && jsonLines(baseline)];
  for (const [name, make] of Object.entries(RESULT_FILES)) yield [name, make(results, run)];
}
