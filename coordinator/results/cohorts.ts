import { type CohortResults, Ended } from "../../shared/results/measures.js";
import { meanAndDeviation, ratio, spreadOf, sumOf } from "./statistics.js";

/** One download's row. */
type Row = Float64Array;

const total = (rows: readonly Row[], column: Ended): number => sumOf(rows, (row) => row[column]!);

/** In an order that no partition changes. */
function sortedRows(tables: readonly Float64Array[]): Row[] {
  const rows = tables.flatMap((table) =>
    Array.from({ length: table.length / Ended.Width }, (_, row) =>
      table.subarray(row * Ended.Width, (row + 1) * Ended.Width),
    ),
  );
  return rows.sort((a, b) => {
    let column = 0;
    while (column < Ended.Width - 1 && a[column] === b[column]) column++;
    return a[column]! - b[column]!;
  });
}

function cohortsOf(rows: readonly Row[]): Row[][] {
  const cohorts: Row[][] = [];
  let lastFetchNs = 0;
  for (const row of rows) {
    const first = cohorts.at(-1)?.[0];
    const isOfSame =
      first !== undefined && first[Ended.Isp] === row[Ended.Isp] && first[Ended.Object] === row[Ended.Object];
    if (!isOfSame || row[Ended.StartNs]! > lastFetchNs) {
      cohorts.push([]);
      lastFetchNs = 0;
    }
    cohorts.at(-1)!.push(row);
    lastFetchNs = Math.max(lastFetchNs, row[Ended.LastFetchNs]!);
  }
  return cohorts;
}

/**
 * The aggregated downloads of a cohort, each with the share of its Interests that stayed in the ISP.
 * A subordinate that overtakes the first download fetches the one copy for it, so the two count as if it had not.
 */
function efficiencies(cohort: readonly Row[]): { startNs: number; share: number }[] {
  const [first, ...followers] = cohort as [Row, ...Row[]];
  const subordinates = followers.filter((row) => row[Ended.IsSubordinate]);
  const fetchedForFirst = Math.min(1, ratio(first[Ended.Spared]!, total(subordinates, Ended.Fetched)));
  return (subordinates.length > 0 ? followers : cohort)
    .filter((row) => row[Ended.IsSubordinate] || row[Ended.Spared]! > 0)
    .map((row) => ({
      startNs: row[Ended.StartNs]!,
      share:
        (row[Ended.Spared]! + row[Ended.IsSubordinate]! * fetchedForFirst * row[Ended.Fetched]!) / row[Ended.Asked]!,
    }));
}

/** A download counts if it started after the warm-up, and a cohort if its first did. */
export function cohortResults(tables: readonly Float64Array[], warmupNs: number): CohortResults {
  const rows = sortedRows(tables);
  const counts = (row: Row): boolean => row[Ended.StartNs]! >= warmupNs;
  const cohorts = cohortsOf(rows);
  const shares = cohorts.flatMap(efficiencies).flatMap(({ startNs, share }) => (startNs >= warmupNs ? share : []));
  const [aer, aerDeviation] = meanAndDeviation([spreadOf(shares)]);
  const several = cohorts.filter((cohort) => cohort.length > 1 && counts(cohort[0]!));
  // Where the run's end cuts a cohort short, a copy is as much as its furthest download asked for.
  const copies = (cohort: Row[]): number =>
    total(cohort, Ended.Fetched) / cohort.reduce((most, row) => Math.max(most, row[Ended.Asked]!), 0);
  return {
    count: several.length,
    meanDownloads: ratio(
      sumOf(several, ({ length }) => length),
      several.length,
    ),
    meanCopies: ratio(sumOf(several, copies), several.length),
    af: ratio(shares.length, rows.filter(counts).length),
    aer,
    aerDeviation,
  };
}
