import { join } from "node:path";
import { csvPieces } from "../../results/output/csv.js";
import { checkFolder } from "../../results/output/folder.js";
import type { Text } from "../../results/output/json.js";
import type { SweepTables } from "./collect.js";
import { labelOf } from "./grid.js";
import { MANIFEST_FILE, readManifest } from "./manifest.js";
import { RUNS_FOLDER } from "./store.js";

/** A number stays one, so that a negative one is not taken for a formula. */
export function cells(values: Record<string, unknown>): Record<string, string | number> {
  return Object.fromEntries(
    Object.entries(values).map(([path, value]) => [path, typeof value === "number" ? value : labelOf(value)]),
  );
}

export const SAVINGS_FILE = "savings.csv";

export const TABLE_FILES: Record<string, (tables: SweepTables) => Text> = {
  "runs.csv": ({ rows }) => {
    const zeros: Record<string, number> = {};
    for (const { figures } of rows) for (const name in figures) if (/^(control|counters)\./.test(name)) zeros[name] = 0;
    return csvPieces(
      rows.map(({ values, figures, ...name }) => ({ ...cells(values), ...name, ...figures, ...zeros, ...figures })),
    );
  },
  "summary.csv": ({ summary }) =>
    csvPieces(
      summary.flatMap(({ values, totals, isps }) =>
        [["", totals] as const, ...Object.entries(isps)].flatMap(([isp, estimates]) =>
          Object.entries(estimates).map(([metric, { n, mean, low, high }]) => ({
            ...cells(values),
            ...{ isp, metric, n, mean, low, high },
          })),
        ),
      ),
    ),
};

/** Refuses a folder that cannot take a sweep, or where it would replace an input or another program's manifest. */
export function checkSweepFolder(folder: string, inputs: ReadonlySet<string>): void {
  readManifest(folder);
  checkFolder(folder, [MANIFEST_FILE, SAVINGS_FILE, ...Object.keys(TABLE_FILES)], inputs, "a sweep");
  checkFolder(join(folder, RUNS_FOLDER), [], inputs);
}
