import { withClaim } from "../../coordinator/results/output/claim.js";
import { written } from "../../coordinator/results/output/folder.js";
import { aboutCost, costOfAll } from "../../coordinator/run/partition/cost.js";
import { closeWorld } from "../../coordinator/world/world.js";
import { InputError, unknownIsp } from "../../shared/base/errors.js";
import { isPrivate } from "../../shared/plan/agent-plan.js";
import type { Results } from "../../shared/results/results.js";
import type { Guests, HostingOptions } from "./hosting.js";
import type { RunOutput } from "./output.js";
import { checkOutput, writeOutput } from "./output.js";
import type { Prepared, ScenarioSource } from "./prepare.js";
import { prepare, prepareBaseline } from "./prepare.js";
import { addRecording, checkRecordsFolder, Labels, openRecords } from "./records.js";
import type { Recovery, RecoveryOptions } from "./recovery.js";
import { openRecovery, requeuedRun, resumption } from "./recovery.js";
import { returningGuests } from "./returning-guests.js";
import type { Control, ControlOptions, Simulated } from "./simulate.js";
import { simulate } from "./simulate.js";
export interface RunOptions extends RecoveryOptions, HostingOptions, ControlOptions {
  /** The folder of an unfinished run, to go on with from its last checkpoint. It has the scenario and its options. */
  resume?: string | undefined;
  /** False leaves out the second run that a scenario's `baseline` asks for. */
  baseline?: boolean | undefined;
  /** False leaves `report.html` and the plots out of the folder. */
  report?: boolean | undefined;
  /** The ISP that the report's answer is about, in place of all together. */
  isp?: string | undefined;
}

/** A whole run, from its scenario or its unfinished folder to its result files. `guests` are other operators who take seats. */
export async function conduct(
  given: ScenarioSource | undefined,
  asked: RunOptions,
  guests: Guests | undefined,
): Promise<RunOutput> {
  const resume = asked.resume ?? (await requeuedRun(given, asked));
  const [source, options, resumed] = resume === undefined ? [given, asked] : await resumption(resume, given, asked);
  if (source === undefined) throw new InputError("Name a scenario, or with --resume the folder of an unfinished run.");
  const purpose = { hasGuests: guests !== undefined, isOnSlurm: options.slurm };
  const { out, record } = options;
  if (record && out === undefined) throw new InputError("Records need a folder. Give one with --out.");
  const labels = new Labels(record?.objects);
  const main = await prepare(source, options, { ...purpose, onObject: record && labels.add });
  let other: Prepared | undefined;
  try {
    const names = main.world.isps.map(({ plan }) => plan.name);
    if (options.isp !== undefined && !names.includes(options.isp)) throw unknownIsp(options.isp, names);
    const recording = record && addRecording(main, record, labels);
    if (out !== undefined) checkOutput(out, main);
    if (recording) checkRecordsFolder(out!, recording, main.inputs);
    other = options.baseline === false ? undefined : await prepareBaseline(source, main, options, purpose);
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
  const { out, onProgress, onNews, onStop, signal, slurm, listen, onWarning } = options;
  const hosts = { slurm, listen, onWarning };
  const controlOf = (done: number): Control => ({
    onNews,
    onStop,
    signal,
    pacer: recovery?.pacers[done],
    onProgress: (progress) => onProgress?.({ ...progress, fraction: (done + progress.fraction) / runs.length }),
  });
  let dismiss: Simulated["dismiss"];
  let failure: string | undefined = "The results could not be written.";
  try {
    const again = guests && returningGuests(guests);
    const keepRows = records?.source.keep.bind(records.source);
    const simulated = await simulate(main, { ...controlOf(0), keepRows }, { ...hosts, guests: again?.first });
    const { results, run: info } = simulated;
    dismiss = simulated.dismiss;
    let baseline: Results | undefined;
    if (other) {
      dismiss = undefined;
      await simulated.dismiss?.(undefined, true);
      ({ results: baseline, dismiss } = await simulate(other, controlOf(1), { ...hosts, guests: again?.second() }));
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
