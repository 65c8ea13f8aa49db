import type { GroupResults, Results } from "./results.js";

export interface GroupRow {
  /** Undefined for the groups of one name in all ISPs together. */
  isp: string | undefined;
  group: string;
  figures: GroupResults;
}

/** Each ISP's groups. */
export function groupRows({ isps }: Pick<Results, "isps">): GroupRow[] {
  return Object.entries(isps).flatMap(([isp, { groups = {} }]) =>
    Object.entries(groups).map(([group, figures]) => ({ isp, group, figures })),
  );
}

/** The rows for a table that people read: each ISP's if they are few, and a sum for each name that several share. */
export function shownGroupRows(results: Results, most: number): { rows: GroupRow[]; areAll: boolean } {
  const own = groupRows(results);
  const sums = Object.entries(results.totals.groups ?? {}).map(([group, figures]) => ({
    isp: undefined,
    group,
    figures,
  }));
  if (own.length > most) {
    if (sums.length > most) sums.sort((a, b) => b.figures.requests - a.figures.requests);
    return { rows: sums.slice(0, most), areAll: false };
  }
  const shared = sums.filter(({ group }) => own.filter((row) => row.group === group).length > 1);
  return { rows: [...own, ...shared], areAll: true };
}
