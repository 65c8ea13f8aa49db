import { resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { findScenario } from "../../coordinator/input/scenario/bundled.js";
import type { RecordOptions } from "../../coordinator/results/records/recording-plan.js";
import { Pacer } from "../../coordinator/run/recovery/pacer.js";
import { type Recipe, type RunRecord, readRecord } from "../../coordinator/run/recovery/record.js";
import { checkUnchanged, RunFolder } from "../../coordinator/run/recovery/run-folder.js";
import { pluginFiles } from "../../coordinator/study/sweep/plugin-files.js";
import { expectedEndNs } from "../../coordinator/world/world.js";
import { InputError } from "../../shared/base/errors.js";
import type { Prepared, ScenarioOptions, ScenarioSource } from "./prepare.js";
import type { ControlOptions } from "./simulate.js";

export interface RecoveryOptions
  extends ScenarioOptions,
    Pick<ControlOptions, "onNews">,
    Pick<Recipe, "baseline" | "report"> {
  /** A folder for the result files, and for checkpoints until then. Without one, nothing is written. */
  out?: string | undefined;
  /** Seconds of wall time between checkpoints; `Infinity` for none. By default at least 30, and more if they are slow. */
  checkpointEvery?: number | undefined;
  /** CSV files of what happens, for the folder `records` in `out`. */
  record?: RecordOptions | undefined;
}

export interface Recovery {
  folder: RunFolder;
  /** One for each of the runs. */
  pacers: Pacer[];
  /** Once the results are written, the checkpoints go. */
  close(areResultsWritten: boolean): void;
}

/** The checkpoints of a run and of its baseline, if it is to have any. */
export async function openRecovery(
  source: ScenarioSource,
  runs: readonly Prepared[],
  options: RecoveryOptions,
  resumed: RunRecord | undefined,
): Promise<Recovery | undefined> {
  const { out, seed, agents, baseline, report, checkpointEvery, record, onNews = () => {} } = options;
  if (checkpointEvery !== undefined && !(checkpointEvery > 0))
    throw new InputError(`checkpointEvery: expected seconds above 0, found ${checkpointEvery}.`);
  const isAskedFor = Number.isFinite(checkpointEvery);
  if (out === undefined && isAskedFor) throw new InputError("Checkpoints need a folder. Give one with --out.");
  if (out === undefined) return undefined;

  const { file } = runs[0]!.document;
  const set = Object.entries(options.set ?? {});
  const recipe = {
    source: file ? resolve(file) : source,
    seed,
    set,
    agents,
    baseline,
    report,
    checkpointEvery,
    record,
  };
  const inputs = [...new Set(runs.flatMap((each) => [...each.inputs]))];
  const stranger = resumed && inputs.find((path) => !resumed.inputs.some((input) => input.path === path));
  if (stranger)
    throw new InputError(
      `${stranger} was not an input of the run in ${out}. Resume it from the working folder in which it was started.`,
    );
  const folder = new RunFolder(out, recipe, { inputs, plugins: await codeOf(options) }, onNews, resumed);
  // Whoever names an interval expects faults, so the run can be resumed from its start.
  if (isAskedFor) await folder.write();
  return {
    folder,
    pacers: runs.map(({ world }) => new Pacer(folder, expectedEndNs(world), onNews)),
    close(areResultsWritten) {
      if (areResultsWritten) folder.remove();
      else if (folder.isWritten) onNews(`The run can be taken up again with --resume ${out}`);
      else folder.removeRows();
    },
  };
}

/** The scenario and the options with which the run in a folder was started. Any that are given again must be the same. */
export async function resumption<Options extends RecoveryOptions>(
  out: string,
  source: ScenarioSource | undefined,
  options: Options,
): Promise<[ScenarioSource, Options, RunRecord]> {
  const record = readRecord(out);
  const { recipe } = record;
  const set = Object.entries(options.set ?? {});
  const differences = {
    scenario:
      source && !isDeepStrictEqual(recipe.source, typeof source === "string" ? resolve(findScenario(source)) : source),
    "--seed": options.seed !== undefined && options.seed !== recipe.seed,
    "--set": set.length > 0 && !isDeepStrictEqual(set, recipe.set),
    "--record":
      options.record !== undefined &&
      JSON.stringify(ordered(options.record)) !== JSON.stringify(ordered(recipe.record)),
    "--out": options.out !== undefined && resolve(options.out) !== resolve(out),
  };
  const [different] = Object.entries(differences).find(([, differs]) => differs) ?? [];
  if (different) throw new InputError(`The run in ${out} began with another ${different}. Leave it out to resume.`);
  await checkUnchanged(record, await codeOf(options));
  const restored = {
    out,
    seed: recipe.seed,
    set: Object.fromEntries(recipe.set),
    agents: options.agents ?? recipe.agents,
    baseline: options.baseline !== false && recipe.baseline,
    report: options.report !== false && recipe.report,
    record: recipe.record,
    checkpointEvery: options.checkpointEvery ?? recipe.checkpointEvery,
  };
  return [recipe.source as ScenarioSource, { ...options, ...restored }, record];
}

/** Slurm runs a requeued job's script again as it stands. This gives its folder, if the run there can go on. */
export async function requeuedRun(
  source: ScenarioSource | undefined,
  options: RecoveryOptions,
): Promise<string | undefined> {
  const { out } = options;
  if (out === undefined || source === undefined || !(Number(process.env.SLURM_RESTART_COUNT) > 0)) return undefined;
  try {
    const [, { seed, set }] = await resumption(out, source, options);
    if (seed !== options.seed || !isDeepStrictEqual(set, options.set ?? {})) return undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
  options.onNews?.(`Slurm has started this job again, so it goes on with the unfinished run in ${out}.`);
  return out;
}

function ordered(options: object = {}): unknown[] {
  return Object.entries(options)
    .filter(([, value]) => value !== undefined)
    .sort();
}

function codeOf({ plugins = [] }: ScenarioOptions): Promise<string[]> {
  return pluginFiles(plugins.filter((plugin) => typeof plugin === "string"));
}
