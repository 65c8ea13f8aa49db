import { join } from "node:path";
import { csvPieces } from "../../results/output/csv.js";
import { checkFolder } from "../../results/output/folder.js";
import type { Text } from "../../results/output/json.js";
import type { SweepRow, SweepTables } from "./collect.js";
import { cells, lastColumns, zeroCounters } from "./columns.js";
import { estimate } from "./estimate.js";
import { MANIFEST_FILE, readManifest } from "./manifest.js";
import { RUNS_FOLDER } from "./store.js";

export const SAVINGS_FILE = "savings.csv";

/** The tables. A released column keeps its place, so new ones go at the end. */
export const TABLE_FILES: Record<string, (tables: SweepTables) => Text> = {
  "runs.csv": (tables) => runsCsv(tables, tables.rows),
  "totals.csv": (tables) =>
    runsCsv(
      tables,
      tables.runs.map(({ values, replication, seed, totals }) => ({
        values,
        replication,
        seed,
        isp: "",
        figures: totals,
      })),
    ),
  "summary.csv": summaryCsv,
};

function runsCsv(tables: SweepTables, rows: readonly SweepRow[]): Text {
  const zeros = zeroCounters(rows.map(({ figures }) => figures));
  const last = lastColumns(tables);
  const made = rows.map(({ values, figures, ...name }) => ({
    ...{ ...cells(values), ...name, ...figures, ...zeros, ...figures },
    ...last(values, name.isp || undefined),
  }));
  return csvPieces(made, rows[0] && Object.keys(last(rows[0].values)));
}

/** A counter has a row at every point, so that the table can be pivoted without gaps. */
function summaryCsv(tables: SweepTables): Text {
  const counters = Object.keys(zeroCounters(tables.summary.map(({ totals }) => totals)));
  const last = lastColumns(tables);
  return csvPieces(
    tables.summary.flatMap(({ values, totals, isps }) =>
      [["", totals] as const, ...Object.entries(isps)].flatMap(([isp, estimates]) => {
        const [first, rest] = [cells(values), last(values, isp || undefined)];
        const untouched = counters.filter((name) => !(name in estimates));
        const zero = estimate(Array(estimates.requests!.n).fill(0));
        return [...Object.entries(estimates), ...untouched.map((name) => [name, zero] as const)].map(
          ([metric, { n, mean, low, high }]) => ({ ...first, isp, metric, n, mean, low, high, ...rest }),
        );
      }),
    ),
  );
}

/** Refuses a folder that cannot take a sweep, or where it would replace an input or another program's manifest. */
export function checkSweepFolder(folder: string, inputs: ReadonlySet<string>): void {
  readManifest(folder);
  checkFolder(folder, [MANIFEST_FILE, SAVINGS_FILE, ...Object.keys(TABLE_FILES)], inputs, "a sweep");
  checkFolder(join(folder, RUNS_FOLDER), [], inputs);
}
