import { join } from "node:path";
import { resolvedScenario } from "../coordinator/input/scenario/resolved.js";
import { withClaim } from "../coordinator/results/output/claim.js";
import { checkFolder, writeFolder, written } from "../coordinator/results/output/folder.js";
import { jsonLines } from "../coordinator/results/output/json.js";
import { type Advice, confirm, type Option, optionOf } from "../coordinator/study/advise/advice.js";
import { caveatsOf } from "../coordinator/study/advise/caveats.js";
import { Choices } from "../coordinator/study/advise/choices.js";
import { missCurveOf } from "../coordinator/study/advise/miss-curve.js";
import { splitRuns } from "../coordinator/study/advise/periods.js";
import { adviceReport } from "../coordinator/study/advise/report.js";
import { Search, type Trial } from "../coordinator/study/advise/search.js";
import { sentencesOf } from "../coordinator/study/advise/sentences.js";
import { subjectOf, VARIABLES, type Variable } from "../coordinator/study/advise/subject.js";
import { checkReportFolder, reportFiles } from "../coordinator/study/report/files.js";
import { closeWorld } from "../coordinator/world/world.js";
import { InputError, suggest } from "../shared/base/errors.js";
import { NS_PER_MS } from "../shared/base/units.js";
import { duration, parseValue } from "../shared/scenario/fields.js";
import { CandidateRuns } from "./advising/candidate-runs.js";
import { type Prepared, prepare, type ScenarioSource } from "./running/prepare.js";
import { simulate } from "./running/simulate.js";
import type { SetUpOptions } from "./sweeping/set-up.js";

const [SCENARIO_FILE, ADVICE_FILE, SEARCH_FOLDER] = ["recommended.yaml", "advice.json", "search"];
const RUNNERS_UP = 8;
const USUAL_CANDIDATES = 100;

export interface AdviseOptions extends Omit<SetUpOptions, "onProgress" | "isp"> {
  /** The ISP whose monthly total is to be least. */
  isp: string;
  /** By default all four. */
  vary?: readonly Variable[] | undefined;
  /** The most mean delay that its consumers may have, such as `40ms`. */
  maxDelay?: string | undefined;
  /** The most that its caches may cost in a month. */
  budget?: number | undefined;
  /** No further step of the search begins after so many. By default 100. */
  candidates?: number | undefined;
  onProgress?: ((step: string, fraction: number) => void) | undefined;
}

/** Searches for the caches and the partners that cost one ISP least. Rejects with an `InputError` if the input is wrong. */
export async function advise(source: ScenarioSource, options: AdviseOptions): Promise<Advice> {
  const { vary = VARIABLES, budget, candidates, out } = options;
  const stray = vary.length === 0 ? "" : vary.find((each) => !VARIABLES.includes(each));
  if (stray !== undefined) throw new InputError(`--vary: cannot vary "${stray}". ${suggest(stray, VARIABLES)}`);
  if (budget !== undefined && !(budget >= 0))
    throw new InputError("--budget: expected an amount of money for a month.");
  if (candidates !== undefined && !(candidates >= 1)) throw new InputError("--candidates: expected a number from 1.");
  const maxDelay = options.maxDelay === undefined ? undefined : parseValue(duration, options.maxDelay);
  if (maxDelay?.error) throw new InputError(`--max-delay: ${maxDelay.error.issues[0]!.message}`);

  const main = await prepare(source, { ...options, agents: 0 });
  try {
    if (out !== undefined) {
      checkFolder(out, [SCENARIO_FILE, ADVICE_FILE], main.inputs, "earlier advice");
      checkReportFolder(out, main.inputs);
    }
    return await withClaim(out, undefined, () =>
      adviseOn(source, main, { ...options, vary }, maxDelay && maxDelay.data / NS_PER_MS),
    );
  } finally {
    closeWorld(main.world);
  }
}

async function adviseOn(
  source: ScenarioSource,
  main: Prepared,
  options: AdviseOptions & { vary: readonly Variable[] },
  maxDelayMs: number | undefined,
): Promise<Advice> {
  const {
    isp,
    vary,
    budget,
    candidates: mostTrials = USUAL_CANDIDATES,
    out,
    jobs,
    plugins,
    signal,
    onProgress,
  } = options;
  const { settings } = main.world;
  const subject = subjectOf(main, isp, vary);
  const choices = new Choices(subject, vary, budget);
  const runs = splitRuns(subject.isp, settings);
  let describeProgress = (fraction: number): [string, number] => [
    `searching: ${search.trials.length} candidates tried`,
    0.8 * Math.min(1, (search.trials.length + fraction) / mostTrials),
  ];
  const runner = new CandidateRuns(main, subject, {
    ...{ jobs, plugins, signal, out: out === undefined ? undefined : join(out, SEARCH_FOLDER) },
    onProgress: ({ stage, fraction }) => stage === "running" && onProgress?.(...describeProgress(fraction)),
  });
  const curve = missCurveOf(subject.isp, settings, runs.search.untilNs);
  const search: Search = new Search({
    subject,
    choices,
    curve,
    maxDelayMs,
    mostTrials,
    simulate: runner.on(runs.search),
    faults: runner.faults,
  });
  await search.run();
  const { trials } = search;
  const { candidate: best, excess } = trials[0]!;
  describeProgress = (fraction) => ["confirming", 0.8 + 0.2 * fraction];
  const findings = {
    isp,
    ...(settings.currency !== undefined && { currency: settings.currency }),
    ...(await confirm(subject, choices, best, runner.on(runs.confirm))),
    meetsConstraints: excess === 0,
  };

  // The recommendation is run once as its user would, for its own notes and its map.
  const own = Object.entries(options.set ?? {}).filter(([path]) => !Object.hasOwn(findings.best.set, path));
  const set = { ...Object.fromEntries(own), ...findings.best.set };
  const recommended = await prepare(source, { seed: options.seed, plugins, set, agents: 0 });
  try {
    const { world, document, warn } = recommended;
    const { results } = await simulate(recommended, { signal });
    caveatsOf({
      subject,
      findings,
      results,
      maxDelayMs,
      faults: runner.faults,
      isCutShort: search.isCutShort,
      scenario: main.scenario,
    }).forEach(warn);
    for (const warning of recommended.warnings) if (!main.warnings.has(warning)) options.onWarning?.(warning);

    const toOption = ({ candidate, samples }: Trial): Option => optionOf(subject, candidate, samples);
    const kinds = search.bestOfEachKind.filter((trial) => excess > 0 || trial.excess === 0);
    const advice: Advice = {
      ...findings,
      text: sentencesOf(findings, runs.confirm.inWords),
      runnersUp: kinds.slice(1, 1 + RUNNERS_UP).map(toOption),
      simulated: runner.simulated + 1,
      warnings: [...recommended.warnings],
    };
    if (out === undefined) return advice;
    await written(advice, async () => {
      const bySize = search.sizesOf(best).map(toOption);
      const input = { advice, bySize, tried: trials.length, searchedOn: runs.search.inWords, world, results };
      writeFolder(out, [
        ...reportFiles(out, options.report === false ? undefined : await adviceReport(input)),
        [SCENARIO_FILE, resolvedScenario(document, world.name, settings.seed, out)],
        [ADVICE_FILE, jsonLines({ version: 1, ...advice })],
      ]);
    });
    return advice;
  } finally {
    closeWorld(recommended.world);
  }
}
