import { join } from "node:path";
import { locateDataset } from "../coordinator/input/datasets/locate.js";
import { bundledPath } from "../coordinator/input/scenario/bundled.js";
import { withClaim } from "../coordinator/results/output/claim.js";
import { written } from "../coordinator/results/output/folder.js";
import { Outcome } from "../coordinator/study/reproduce/outcome.js";
import { type Paper, SCALES, type Scale } from "../coordinator/study/reproduce/paper.js";
import { atScale, type Reproduction } from "../coordinator/study/reproduce/reproduction.js";
import type { SweepProgress } from "../coordinator/study/sweep/execute.js";
import { InputError, KeyError, suggest, UnwrittenResults } from "../shared/base/errors.js";
import { show } from "../shared/scenario/fields.js";
import { sweep } from "./sweep.js";
import type { SweepOutput } from "./sweeping/output.js";
import type { SetUpOptions } from "./sweeping/set-up.js";

export interface ReproduceOptions extends Pick<SetUpOptions, "out" | "jobs" | "seed" | "signal" | "onWarning"> {
  scale?: Scale | undefined;
  /** By default, the scale's. */
  replications?: number | undefined;
  /** A paper's experiments are sweeps, done one after another. `place` counts them from 1. */
  onProgress?: ((progress: SweepProgress & { experiment: string; place: number; of: number }) => void) | undefined;
}

/** Loaded on first use, as they bring the plotting libraries with them. */
async function papers(): Promise<readonly Paper[]> {
  return (await import("../coordinator/study/reproduce/papers/index.js")).PAPERS;
}

/** The papers that `reproduce` knows. */
export async function reproductions(): Promise<Pick<Paper, "name" | "summary" | "citation">[]> {
  return (await papers()).map(({ name, summary, citation }) => ({ name, summary, citation }));
}

function isAtHand(dataset: string): boolean {
  try {
    locateDataset(dataset);
    return true;
  } catch (error) {
    if (error instanceof KeyError) return false;
    throw error;
  }
}

/** Runs a paper's experiments, but for the runs that `out` already holds, and compares them with what it published. */
export async function reproduce(name: string, options: ReproduceOptions = {}): Promise<Reproduction> {
  const { out, scale = "default", jobs, seed, signal } = options;
  const known = await papers();
  const paper = known.find((paper) => paper.name === name);
  if (!paper) {
    const names = known.map((paper) => paper.name);
    throw new InputError(`Unknown reproduction ${show(name)}. ${suggest(String(name), names)}`);
  }
  if (!SCALES.includes(scale)) throw new InputError(`scale: expected ${SCALES.join(", ")}, found ${show(scale)}.`);
  const { replications = paper.scales[scale].replications } = options;
  if (!(Number.isInteger(replications) && replications >= 1)) {
    throw new InputError(`replications: expected a whole number from 1, found ${replications}.`);
  }
  const { checkReproductionFolder, writeReproduction } = await import("../coordinator/study/reproduce/files.js");
  if (out !== undefined) checkReproductionFolder(out);

  const map = paper.map && isAtHand(paper.map.dataset) ? paper.map : undefined;
  const warnings: string[] = [];
  if (paper.map && !map) {
    warnings.push(
      "The paper's map was not found, so this uses a generated one of the same size. " +
        `For the real one: cachefed data get ${paper.map.dataset}`,
    );
  }
  const moreMaps = paper.moreMaps?.filter(isAtHand) ?? [];
  for (const dataset of paper.moreMaps?.filter((dataset) => !moreMaps.includes(dataset)) ?? []) {
    warnings.push(`The figures for a further map of the paper are left out. For those: cachefed data get ${dataset}`);
  }
  if (scale === "quick") warnings.push("A quick run shows that everything works. Its figures mean little.");
  for (const warning of warnings) options.onWarning?.(warning);

  const setting = { scale, share: paper.scales[scale].share, replications, hasMap: map !== undefined, moreMaps };
  const experiments = Object.entries(paper.experiments(setting));
  const outcomes: Record<string, Outcome> = {};
  let simulated = 0;
  return withClaim(out, undefined, async () => {
    for (const [place, [experiment, { set, ...grid }]] of experiments.entries()) {
      // The runs' own notes, such as that caches were still filling, describe the paper's set-up and are not passed on.
      const output = await sweep(bundledPath(paper.scenario), {
        ...{ jobs, seed, signal, report: false },
        out: out === undefined ? undefined : join(out, "sweeps", experiment),
        set: { ...map?.set, ...set, replications, ...grid },
        onProgress: (progress) =>
          options.onProgress?.({ ...progress, experiment, place: place + 1, of: experiments.length }),
      }).catch((error) => {
        // The comparison needs no file. Whether it can be written is seen at the end.
        if (!(error instanceof UnwrittenResults)) throw error;
        if (error.output.failures.length > 0) throw error.cause;
        options.onWarning?.(error.message);
        return error.output as SweepOutput;
      });
      outcomes[experiment] = new Outcome(output);
      simulated += output.simulated;
    }

    const { plots, comparisons, ...assessment } = paper.assess(outcomes, setting);
    const reproduction = {
      ...{ name, citation: paper.citation, scale, replications, dataset: map?.dataset, warnings, simulated },
      ...(moreMaps.length > 0 && { moreDatasets: moreMaps }),
      ...assessment,
      comparisons: atScale(comparisons, scale),
    };
    return out === undefined ? reproduction : written(reproduction, () => writeReproduction(out, reproduction, plots));
  });
}
