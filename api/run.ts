import { join } from "node:path";
import { resolvedScenario } from "../coordinator/input/scenario/resolved.js";
import { GROUPS_FILE, RESOLVED_SCENARIO, RESULT_FILES } from "../coordinator/results/files.js";
import { withClaim } from "../coordinator/results/output/claim.js";
import { checkFolder, writeFolder, written } from "../coordinator/results/output/folder.js";
import { jsonLines, type Text } from "../coordinator/results/output/json.js";
import type { Records } from "../coordinator/results/records/tables.js";
import { aboutCost, costOfAll } from "../coordinator/run/partition/cost.js";
import { CHECKPOINTS_FOLDER, RECORD_FILE } from "../coordinator/run/recovery/record.js";
import { checkReportFolder, reportFiles } from "../coordinator/study/report/files.js";
import { closeWorld } from "../coordinator/world/world.js";
import { InputError, unknownIsp } from "../shared/base/errors.js";
import { isPrivate } from "../shared/plan/agent-plan.js";
import type { Results, RunInfo } from "../shared/results/results.js";
import type { Guests } from "./hosting.js";
import { type Prepared, prepare, prepareBaseline, type ScenarioSource } from "./prepare.js";
import { addRecording, checkRecordsFolder, Labels, openRecords, recordFiles } from "./records.js";
import { openRecovery, type Recovery, type RecoveryOptions, requeuedRun, resumption } from "./recovery.js";
import { returningGuests } from "./returning-guests.js";
import { type Simulated, type SimulateOptions, simulate } from "./simulate.js";

const BASELINE_FILE = "baseline.json";

export interface RunOptions extends RecoveryOptions {
  /** The folder of an unfinished run, to go on with from its last checkpoint. It has the scenario and its options. */
  resume?: string | undefined;
  /** False leaves out the second run that a scenario's `baseline` asks for. */
  baseline?: boolean | undefined;
  /** False leaves `report.html` and the plots out of the folder. */
  report?: boolean | undefined;
  /** The ISP that the report's answer is about, in place of all together. */
  isp?: string | undefined;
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

/** Simulates a scenario. Rejects with an `InputError` if the input is wrong, and a `RunError` if an agent fails or `out` cannot be written. */
export function run(source: ScenarioSource | undefined, options: RunOptions = {}): Promise<RunOutput> {
  return conduct(source, options, undefined);
}

/** The same, with seats for other operators if there are `guests`. */
export async function conduct(
  given: ScenarioSource | undefined,
  asked: RunOptions,
  guests: Guests | undefined,
): Promise<RunOutput> {
  const resume = asked.resume ?? (await requeuedRun(given, asked));
  const [source, options, resumed] = resume === undefined ? [given, asked] : await resumption(resume, given, asked);
  if (source === undefined) throw new InputError("Name a scenario, or with --resume the folder of an unfinished run.");
  const preparing = { ...options, allowPrivate: guests !== undefined, hasGuests: guests !== undefined };
  const { out, record } = options;
  if (record && out === undefined) throw new InputError("Records need a folder. Give one with --out.");
  const labels = new Labels(record?.objects);
  const main = await prepare(source, { ...preparing, onObject: record && labels.add });
  let other: Prepared | undefined;
  try {
    const names = main.world.isps.map(({ plan }) => plan.name);
    if (options.isp !== undefined && !names.includes(options.isp)) throw unknownIsp(options.isp, names);
    const recording = record && addRecording(main, record, labels);
    if (out !== undefined) checkOutput(out, main);
    if (recording) checkRecordsFolder(out!, recording, main.inputs);
    other = options.baseline === false ? undefined : await prepareBaseline(source, main, preparing);
    if (guests && other && seatsOf(other) !== seatsOf(main)) {
      main.warn(
        "The baseline is left out, as it would divide the ISPs among the agents differently. Run it as a scenario of its own.",
      );
      closeWorld(other.world);
      other = undefined;
    }
    const runs = other ? [main, other] : [main];
    const isHere = !guests && !options.slurm;
    for (const warning of aboutCost(costOfAll(runs.map(({ cost }) => cost)), isHere)) options.onWarning?.(warning);
    return await withClaim(out, undefined, async () => {
      const recovery = await openRecovery(source, runs, options, resumed);
      return simulateAll(
        runs,
        options,
        guests,
        recovery,
        recording && openRecords(main, recording, labels, recovery!.folder),
      );
    });
  } finally {
    closeWorld(main.world);
    if (other) closeWorld(other.world);
  }
}

function seatsOf({ plans }: Prepared): string {
  return JSON.stringify(plans.map((plan) => [isPrivate(plan), plan.shares.map(({ isp }) => isp.name)]));
}

/** Simulates the scenario and its baseline, and writes their results. */
async function simulateAll(
  runs: readonly Prepared[],
  options: RunOptions,
  guests: Guests | undefined,
  recovery: Recovery | undefined,
  records: ReturnType<typeof openRecords> | undefined,
): Promise<RunOutput> {
  const [main, other] = runs as [Prepared, Prepared?];
  const { out, onProgress } = options;
  const after = (done: number): SimulateOptions => ({
    ...options,
    onProgress: (progress) => onProgress?.({ ...progress, fraction: (done + progress.fraction) / runs.length }),
  });
  let dismiss: Simulated["dismiss"];
  let failure: string | undefined = "The results could not be written.";
  try {
    const again = guests && returningGuests(guests);
    const simulated = await simulate(main, after(0), {
      guests: again?.first,
      pacer: recovery?.pacers[0],
      keepRows: records?.source.keep.bind(records.source),
    });
    const { results, run: info } = simulated;
    dismiss = simulated.dismiss;
    let baseline: Results | undefined;
    if (other) {
      dismiss = undefined;
      await simulated.dismiss?.(undefined, true);
      ({ results: baseline, dismiss } = await simulate(other, after(1), {
        guests: again?.second(),
        pacer: recovery?.pacers[1],
      }));
    }
    const output = { results, run: info, ...(baseline && { baseline }), warnings: [...main.warnings] };
    if (out !== undefined)
      await written(output, () => writeOutput(out, output, { ...main, records }, options.report, options.isp));
    failure = undefined;
    return output;
  } finally {
    await dismiss?.(failure);
    recovery?.close(failure === undefined);
  }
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
  const reporter = hasReport ? await import("../coordinator/study/report/run-report.js") : undefined;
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
