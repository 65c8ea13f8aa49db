import { parse } from "yaml";
import { parsePath, setValue } from "../../coordinator/input/scenario/overrides.js";
import { resolvedScenario } from "../../coordinator/input/scenario/resolved.js";
import { setOf } from "../../coordinator/study/advise/candidate.js";
import type { Runs } from "../../coordinator/study/advise/periods.js";
import type { Sample, Simulator } from "../../coordinator/study/advise/search.js";
import type { Mapping, Subject } from "../../coordinator/study/advise/subject.js";
import type { LoadedScenario } from "../../coordinator/world/load.js";
import { InputError } from "../../shared/base/errors.js";
import type { ScenarioInput } from "../../shared/scenario/schema.js";
import { type SweepOptions, sweep } from "../sweep.js";
import { IncompleteSweep } from "../sweeping/output.js";

/** Simulates each batch of candidates as one sweep, which keeps the runs and uses all cores. */
export class CandidateRuns {
  simulated = 0;
  /** Why some candidates could not be run. */
  readonly faults = new Set<string>();
  private readonly scenario: Mapping;

  constructor(
    { document, world }: LoadedScenario,
    private readonly subject: Subject,
    private readonly options: SweepOptions,
  ) {
    const {
      sweep: _,
      replications: __,
      baseline: ___,
      ...rest
    } = parse(resolvedScenario(document, world.name, world.settings.seed, "."));
    this.scenario = rest;
  }

  on(runs: Runs): Simulator {
    const known = new Map<string, Sample[]>();
    return async (candidates) => {
      const keys = candidates.map((candidate) => {
        const changed = structuredClone(this.scenario);
        for (const [path, value] of Object.entries(setOf(this.subject, candidate)))
          setValue(changed, parsePath(path), value);
        return JSON.stringify(changed.isps ?? {});
      });
      const fresh = [...new Set(keys)].filter((key) => !known.has(key));
      for (const [place, samples] of (await this.simulate(fresh, runs)).entries()) known.set(fresh[place]!, samples);
      return keys.map((key) => known.get(key)!);
    };
  }

  /** `keys` are the values of `isps`, as JSON. */
  private async simulate(keys: string[], runs: Runs): Promise<Sample[][]> {
    if (keys.length === 0) return [];
    const { seed, replications, periods } = runs;
    const grid = { isps: keys.map((key) => JSON.parse(key)), ...(periods && { run: periods }) };
    const scenario = { ...this.scenario, seed, replications, sweep: grid } as ScenarioInput;
    const output = await sweep(scenario, { ...this.options, report: false }).catch((error: unknown) => {
      if (error instanceof IncompleteSweep) return error.output;
      // A fault of the folder is everyone's. One of a candidate names its place in the grid.
      if (!(error instanceof InputError) || !/^(?:sweep|isps|events)\b/.test(error.message)) throw error;
      if (keys.length === 1) this.faults.add(error.message.split("\n")[0]!);
      return undefined;
    });
    if (!output) {
      const singly: Sample[][] = [];
      for (const key of keys) singly.push(keys.length > 1 ? (await this.simulate([key], runs))[0]! : []);
      return singly;
    }
    this.simulated += output.simulated;
    for (const { reason } of output.failures) this.faults.add(reason);
    const ispCount = output.rows.length / output.runs.length;
    const samples = keys.map((): Sample[] => []);
    const periodCount = periods?.length ?? 1;
    for (const [place, { point }] of output.runs.entries()) {
      const rows = output.rows.slice(place * ispCount, (place + 1) * ispCount);
      samples[Math.floor(point / periodCount)]!.push(new Map(rows.map(({ isp, figures }) => [isp, figures])));
    }
    return samples.map((each) => (each.length === periodCount * replications ? each : []));
  }
}
