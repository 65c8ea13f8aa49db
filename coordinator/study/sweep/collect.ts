import { RunError } from "../../../shared/base/errors.js";
import { formatCount } from "../../../shared/base/units.js";
import type { Results } from "../../../shared/results/results.js";
import { flatTotals } from "../../results/files.js";
import { type Estimate, estimate } from "./estimate.js";
import { type Axis, describeValues, type GridRun, valuesOf } from "./grid.js";
import { runKey } from "./keys.js";
import type { Manifest } from "./manifest.js";
import type { KeptRun, RunStore } from "./store.js";

const MOST_ISPS_SUMMARIZED = 100;

type Figures = Record<string, number>;

interface RunName {
  /** The swept values, by their paths. */
  values: Record<string, unknown>;
  /** From 1. */
  replication: number;
  seed: number;
}

export interface SweepRun extends RunName {
  /** Its point's place in the grid, with the last axis changing fastest. */
  point: number;
  /** The figures of all ISPs together. */
  totals: Figures;
  /** Reads the run's whole results. A large sweep's would not all fit in memory. */
  results(): Results;
}

/** A row of `runs.csv`. */
export interface SweepRow extends RunName {
  isp: string;
  figures: Figures;
}

export interface PointSummary {
  point: number;
  values: Record<string, unknown>;
  /** By the name of the figure, as in `runs.csv`. */
  totals: Record<string, Estimate>;
  /** Empty where there are more than 100. */
  isps: Record<string, Record<string, Estimate>>;
}

export interface SweepFailure extends RunName {
  reason: string;
}

/** Everything is in the order of the grid, never in that in which runs ended. */
export interface SweepTables {
  axes: Axis[];
  runs: SweepRun[];
  rows: SweepRow[];
  /** The points with a finished run. */
  summary: PointSummary[];
  /** The runs that failed or are missing. */
  failures: SweepFailure[];
  warnings: string[];
}

export function keptRun(manifest: Manifest, store: RunStore, { point, seed }: Omit<GridRun, "replication">): KeptRun {
  const kept = store.read(runKey(manifest.pointKeys[point]!, seed));
  if (!kept) throw new RunError("A finished run was removed from the sweep's folder. Run the sweep again.");
  return kept;
}

/** Reads these runs back from the store. `reasons` says, by key, why some are not there. */
export function collect(
  manifest: Manifest,
  wanted: readonly GridRun[],
  store: RunStore,
  reasons: ReadonlyMap<string, string>,
): SweepTables {
  const tables: SweepTables = { axes: manifest.axes, runs: [], rows: [], summary: [], failures: [], warnings: [] };
  const samples = new Map<number, { totals: Figures[]; isps: Map<string, Figures[]> }>();
  const warnings = new Map<string, { text: string; first: RunName; runs: number }>();
  for (const run of wanted) {
    const { point, replication, seed } = run;
    const name = { values: valuesOf(manifest, point), replication, seed };
    const key = runKey(manifest.pointKeys[point]!, seed);
    const kept = store.read(key);
    if (!kept) {
      tables.failures.push({ ...name, reason: reasons.get(key) ?? "missing or damaged." });
      continue;
    }
    const totals = flatTotals(kept.results.totals);
    tables.runs.push({ ...name, point, totals, results: () => keptRun(manifest, store, run).results });
    const own = samples.get(point) ?? { totals: [], isps: new Map<string, Figures[]>() };
    samples.set(point, own);
    own.totals.push(totals);
    const isps = Object.entries(kept.results.isps);
    for (const [isp, ofIsp] of isps) {
      const figures = flatTotals(ofIsp);
      tables.rows.push({ ...name, isp, figures });
      if (isps.length > MOST_ISPS_SUMMARIZED) continue;
      if (!own.isps.has(isp)) own.isps.set(isp, []);
      own.isps.get(isp)!.push(figures);
    }
    for (const text of kept.warnings) {
      // Warnings that differ only in their figures are one.
      const kind = text.replace(/\d[\d,.]*/g, "");
      warnings.set(kind, { text, first: name, ...warnings.get(kind), runs: (warnings.get(kind)?.runs ?? 0) + 1 });
    }
  }
  tables.summary = [...samples].map(([point, { totals, isps }]) => ({
    point,
    values: valuesOf(manifest, point),
    totals: estimates(totals),
    isps: Object.fromEntries([...isps].map(([isp, figures]) => [isp, estimates(figures)])),
  }));
  tables.warnings = [...warnings.values()].map(({ text, first, runs }) =>
    runs >= tables.runs.length ? text : `In ${formatCount(runs)} of the runs, such as ${describeRun(first)}: ${text}`,
  );
  return tables;
}

/** A counter that a run never touched is absent from its figures, and is 0. */
export function estimates(samples: readonly Figures[]): Record<string, Estimate> {
  const names = [...new Set(samples.flatMap(Object.keys))];
  return Object.fromEntries(names.map((name) => [name, estimate(samples.map((sample) => sample[name] ?? 0))]));
}

/** `defaults.scheme=none, replication 2 (seed 2)` */
export function describeRun({ values, replication, seed }: RunName): string {
  return [describeValues(values), `replication ${replication} (seed ${seed})`].filter(Boolean).join(", ");
}
