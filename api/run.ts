import { checkReportFolder, reportFiles } from "../coordinator/report/files.js";
import { RESOLVED_SCENARIO, RESULT_FILES, toJson } from "../coordinator/results/files.js";
import { checkFolder, writeFolder } from "../coordinator/results/folder.js";
import { resolvedScenario } from "../coordinator/scenario/resolved.js";
import { closeWorld } from "../coordinator/world/world.js";
import type { Results, RunInfo } from "../shared/results.js";
import { type Prepared, prepare, prepareBaseline, type ScenarioSource } from "./prepare.js";
import { type SimulateOptions, simulate } from "./simulate.js";

const BASELINE_FILE = "baseline.json";

export interface RunOptions extends SimulateOptions {
  /** A folder for the result files. Without one, nothing is written. */
  out?: string | undefined;
  /** False leaves out the second run that a scenario's `baseline` asks for. */
  baseline?: boolean | undefined;
  /** False leaves `report.html` and the plots out of the folder. */
  report?: boolean | undefined;
}

export interface RunOutput {
  /** What `results.json` holds. */
  results: Results;
  /** What `run.json` holds. */
  run: RunInfo;
  /** The results with the changes under the scenario's `baseline`, if it has one. */
  baseline?: Results;
  warnings: string[];
}

/** Simulates a scenario. Rejects with an `InputError` if the input is wrong, and a `RunError` if an agent fails. */
export async function run(source: ScenarioSource, options: RunOptions = {}): Promise<RunOutput> {
  const { out, onProgress } = options;
  const main = await prepare(source, options);
  let other: Prepared | undefined;
  try {
    if (out !== undefined) {
      checkFolder(out, [RESOLVED_SCENARIO, BASELINE_FILE, ...Object.keys(RESULT_FILES)], main.inputs);
      checkReportFolder(out, main.inputs);
    }
    other = options.baseline === false ? undefined : await prepareBaseline(source, main, options);
    const runs = other ? 2 : 1;
    const after = (done: number): SimulateOptions => ({
      ...options,
      onProgress: (progress) => onProgress?.({ ...progress, fraction: (done + progress.fraction) / runs }),
    });
    const { results, run: info } = await simulate(main, after(0));
    const baseline = other && (await simulate(other, after(1))).results;
    const output = { results, run: info, ...(baseline && { baseline }), warnings: [...main.warnings] };
    if (out !== undefined) {
      const reporter = options.report === false ? undefined : await import("../coordinator/report/run-report.js");
      const report = reporter?.runReport({ ...output, world: main.world, scenario: main.document.value });
      writeFolder(out, filesOf(output, main, out, report));
    }
    return output;
  } finally {
    closeWorld(main.world);
    if (other) closeWorld(other.world);
  }
}

/** One at a time, as those of a large run take much memory. */
function* filesOf(
  { results, run, baseline }: RunOutput,
  { document, world }: Prepared,
  out: string,
  report: Map<string, string> | undefined,
): Generator<[string, string | undefined]> {
  yield* reportFiles(out, report);
  yield [RESOLVED_SCENARIO, resolvedScenario(document, world.name, results.seed, out)];
  yield [BASELINE_FILE, baseline && toJson(baseline)];
  for (const [name, make] of Object.entries(RESULT_FILES)) yield [name, make(results, run)];
}
