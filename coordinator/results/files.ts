import { stringify } from "csv-stringify/sync";
import type { Distributions, Results, RunInfo, Totals } from "../../shared/results.js";

/** JSON in which each router, link and point of a series takes one line. */
export function toJson(value: object): string {
  const write = (item: unknown, depth: number): string => {
    if (typeof item !== "object" || item === null) return JSON.stringify(item);
    const isFlat = Object.values(item).every((inner) => typeof inner !== "object");
    if (isFlat && (depth >= 2 || Object.keys(item).length === 0)) return JSON.stringify(item);
    const indent = "  ".repeat(depth);
    const lines = Array.isArray(item)
      ? item.map((inner) => write(inner, depth + 1))
      : Object.entries(item)
          .filter(([, inner]) => inner !== undefined)
          .map(([key, inner]) => `${JSON.stringify(key)}: ${write(inner, depth + 1)}`);
    const [open, close] = Array.isArray(item) ? "[]" : "{}";
    return `${open}\n${indent}  ${lines.join(`,\n${indent}  `)}\n${indent}${close}`;
  };
  return `${write(value, 0)}\n`;
}

/** A table whose text a spreadsheet will not take for a formula. It has a column for each key of any row. */
export function toCsv(rows: readonly object[]): string {
  const columns = new Set<string>();
  for (const row of rows) for (const key in row) columns.add(key);
  return stringify(rows as object[], { header: true, columns: [...columns], escape_formulas: true });
}

/** Totals as one row of numbers. */
export function flatTotals({ control, counters, ...figures }: Totals): Record<string, number> {
  const byKind = Object.entries(control).flatMap(([kind, counts]) =>
    Object.entries(counts).map(([what, count]) => [`control.${kind}.${what}`, count]),
  );
  const counted = Object.entries(counters).map(([name, sum]) => [`counters.${name}`, sum]);
  return { ...figures, ...Object.fromEntries([...byKind, ...counted]) };
}

/** The rows of each ISP, or where ISPs have none of their own, those of all with an empty name. */
function distributionCsv({ distributions: { totals, isps } }: Results, which: keyof Distributions): string {
  const groups = Object.keys(isps).length > 0 ? Object.entries(isps) : [["", totals] as const];
  return toCsv(groups.flatMap(([isp, own]) => own[which].map((row) => ({ isp, ...row }))));
}

export const RESOLVED_SCENARIO = "scenario.resolved.yaml";

/** How to make each file of a run's folder. `results.json` comes last, as the sign that the rest is there. */
export const RESULT_FILES: Record<string, (results: Results, run: RunInfo) => string> = {
  "isps.csv": ({ isps }) => toCsv(Object.entries(isps).map(([isp, totals]) => ({ isp, ...flatTotals(totals) }))),
  "routers.csv": ({ routers }) => toCsv(Object.entries(routers).map(([router, counts]) => ({ router, ...counts }))),
  "links.csv": ({ links }) => toCsv(links),
  "timeline.csv": (results) => distributionCsv(results, "timeline"),
  "ranks.csv": (results) => distributionCsv(results, "ranks"),
  "delays.csv": (results) => distributionCsv(results, "delays"),
  "run.json": (_, run) => toJson(run),
  "results.json": (results) => toJson(results),
};
