import { csvPieces } from "../../results/output/csv.js";
import type { Text } from "../../results/output/json.js";
import type { SweepTables } from "../sweep/collect.js";
import { cells, lastColumns } from "../sweep/columns.js";
import { focusOn } from "../sweep/focus.js";
import { type Grid, labelOf, valuesOf } from "../sweep/grid.js";
import { compare } from "./comparison.js";

/** `savings.csv`: each option against the reference, pair by pair, for all ISPs together and for each. */
export function savingsCsv(grid: Grid, tables: SweepTables, focus: string | undefined): Text {
  const isps = new Set([
    ...tables.summary.flatMap((point) => Object.keys(point.isps)),
    ...(focus === undefined ? [] : [focus]),
  ]);
  const last = lastColumns(tables);
  const rows = [undefined, ...isps].flatMap((isp) => {
    const { axis, reference, traffic, savings } = compare(grid, focusOn(tables, isp).runs);
    return [...savings.values()].flatMap(({ point, saved, delayChangeMs, monthlySaved }) =>
      Object.entries({ [`${traffic.key}.shareSaved`]: saved, delayChangeMs, monthlySaved }).flatMap(
        ([metric, found]) =>
          found
            ? {
                ...cells(valuesOf(grid, point)),
                against: labelOf(grid.axes[axis]!.values[reference]),
                isp: isp ?? "",
                metric,
                n: found.n,
                mean: found.mean,
                low: found.low,
                high: found.high,
                ...last(valuesOf(grid, point), isp),
              }
            : [],
      ),
    );
  });
  return csvPieces(rows);
}
