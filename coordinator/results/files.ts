import { stringify } from "csv-stringify/sync";
import type { Results, RunInfo } from "../../shared/results.js";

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

/** A table whose text a spreadsheet will not take for a formula. */
export function toCsv(rows: readonly object[]): string {
  return stringify(rows as object[], { header: true, escape_formulas: true });
}

export const RESOLVED_SCENARIO = "scenario.resolved.yaml";

/** How to make each file of a run's folder. `results.json` comes last, as the sign that the rest is there. */
export const RESULT_FILES: Record<string, (results: Results, run: RunInfo) => string> = {
  "isps.csv": ({ isps }) => toCsv(Object.entries(isps).map(([isp, totals]) => ({ isp, ...totals }))),
  "routers.csv": ({ routers }) => toCsv(Object.entries(routers).map(([router, counts]) => ({ router, ...counts }))),
  "links.csv": ({ links }) => toCsv(links),
  "run.json": (_, run) => toJson(run),
  "results.json": (results) => toJson(results),
};
