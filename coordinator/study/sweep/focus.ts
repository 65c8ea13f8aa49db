import { unknownIsp } from "../../../shared/base/errors.js";
import { estimates, type SweepRow, type SweepTables } from "./collect.js";

/** Each run's row of one ISP, by the run's values and replication. */
const keyOf = ({ values, replication }: Pick<SweepRow, "values" | "replication">): string =>
  JSON.stringify([values, replication]);

/** The same tables with one ISP's figures in place of the totals. Runs that lack the ISP are left out. */
export function focusOn<Tables extends SweepTables>(tables: Tables, isp: string | undefined): Tables {
  if (isp === undefined || tables.runs.length === 0) return tables;
  const own = new Map(tables.rows.flatMap((row) => (row.isp === isp ? [[keyOf(row), row.figures] as const] : [])));
  if (own.size === 0) throw unknownIsp(isp, [...new Set(tables.rows.map((row) => row.isp))]);
  const runs = tables.runs.flatMap((run) => (own.has(keyOf(run)) ? { ...run, totals: own.get(keyOf(run))! } : []));
  const byPoint = new Map<number, SweepRow["figures"][]>();
  for (const { point, totals } of runs) byPoint.get(point)?.push(totals) ?? byPoint.set(point, [totals]);
  const summary = tables.summary.flatMap((each) =>
    byPoint.has(each.point) ? { ...each, totals: estimates(byPoint.get(each.point)!) } : [],
  );
  return { ...tables, runs, summary };
}
