import { groupRows } from "../../shared/results/groups.js";
import type { Distributions, Results, RunInfo, Totals } from "../../shared/results/results.js";
import { csvPieces } from "./output/csv.js";
import { jsonLines, type Text } from "./output/json.js";

/** Totals as one row of numbers. */
export function flatTotals({
  control,
  counters,
  failedBy,
  dropsBy,
  monthly,
  groups = {},
  retryHits,
  originSentBytes,
  ...figures
}: Totals): Record<string, number> {
  const nested = (key: string, parts: Record<string, object>): [string, number][] =>
    Object.entries(parts).flatMap(([part, counts]) =>
      Object.entries(counts).map(([what, count]): [string, number] => [`${key}.${part}.${what}`, count]),
    );
  const named = Object.entries({ counters, failedBy, dropsBy, monthly }).flatMap(([group, counts]) =>
    Object.entries(counts ?? {}).map(([name, count]) => [`${group}.${name}`, count]),
  );
  // Newer columns go last, so that the others keep their places.
  const last = Object.entries({ retryHits, originSentBytes }).filter(([, figure]) => figure !== undefined);
  const rest = [...nested("control", control), ...named, ...nested("groups", groups), ...last];
  return { ...figures, ...Object.fromEntries(rest) };
}

/** The rows of each ISP, or where ISPs have none of their own, those of all with an empty name. */
function distributionCsv({ distributions: { totals, isps } }: Results, which: keyof Distributions): Text {
  const groups = Object.keys(isps).length > 0 ? Object.entries(isps) : [["", totals] as const];
  return csvPieces(groups.flatMap(([isp, own]) => own[which].map((row) => ({ isp, ...row }))));
}

function groupsCsv(results: Results): Text | undefined {
  const rows = groupRows(results).map(({ isp, group, figures }) => ({ isp, group, ...figures }));
  return rows.length > 0 ? csvPieces(rows) : undefined;
}

/** Only a run whose demand has groups writes it. */
export const GROUPS_FILE = "groups.csv";
export const RESOLVED_SCENARIO = "scenario.resolved.yaml";

/** How to make each file of a run's folder. `results.json` comes last, as the sign that the rest is there. */
export const RESULT_FILES: Record<string, (results: Results, run?: RunInfo) => Text | undefined> = {
  "isps.csv": ({ isps }) =>
    csvPieces(Object.entries(isps).map(([isp, totals]) => ({ isp, ...flatTotals({ ...totals, groups: {} }) }))),
  [GROUPS_FILE]: groupsCsv,
  "routers.csv": ({ routers }) => csvPieces(Object.entries(routers).map(([router, counts]) => ({ router, ...counts }))),
  "links.csv": ({ links }) => csvPieces(links),
  "timeline.csv": (results) => distributionCsv(results, "timeline"),
  "ranks.csv": (results) => distributionCsv(results, "ranks"),
  "delays.csv": (results) => distributionCsv(results, "delays"),
  "run.json": (_, run) => jsonLines(run!),
  "results.json": (results) => jsonLines(results),
};
