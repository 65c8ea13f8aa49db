import { NS_PER_SECOND } from "../../shared/base/units.js";
import type { Settings } from "../../shared/plan/plan.js";
import { Band, type BandResults, MEBIBYTE } from "../../shared/results/measures.js";
import type { Results } from "../../shared/results/results.js";
import type { AgentTally } from "../../shared/results/tally.js";
import { cohortResults } from "./cohorts.js";
import { ratio, sumOf } from "./statistics.js";

function bandResults(tables: readonly Float64Array[], band: number): BandResults {
  const sum = (column: Band): number => sumOf(tables, (rows) => rows[band * Band.Width + column]!);
  return {
    requests: sum(Band.Requests),
    cacheHits: sum(Band.CacheHits),
    originFetches: sum(Band.OriginFetches),
    failed: sum(Band.Failed),
    originBytes: sum(Band.OriginMebibytes) * MEBIBYTE + sum(Band.OriginBytesLeft),
    meanDelayMs: ratio(sum(Band.DelayUs), 1000 * (sum(Band.Requests) - sum(Band.Failed))),
    meanHitDelayMs: ratio(sum(Band.HitDelayUs), 1000 * sum(Band.CacheHits)),
  };
}

/** Nothing unless the scenario has `run.measure`. `undisclosed` are the ISPs that handed in no such counts. */
export function measuresIn(
  tallies: readonly AgentTally[],
  { measure, warmupNs }: Settings,
  undisclosed: string[] = [],
): Pick<Results, "measures"> {
  if (measure === undefined) return {};
  const tables = (which: "ranks" | "times" | "downloads"): Float64Array[] =>
    tallies.flatMap(({ measures }) => (measures ? [measures[which]] : []));
  const { ranks, times, cohorts } = measure;
  return {
    measures: {
      ...(undisclosed.length > 0 && { undisclosed }),
      ...(ranks && {
        ranks: [0, ...ranks].map((before, band) => ({
          fromRank: before + 1,
          ...(band < ranks.length && { toRank: ranks[band]! }),
          ...bandResults(tables("ranks"), band),
        })),
      }),
      ...(times && {
        times: [0, ...times].map((fromNs, band) => ({
          fromSeconds: fromNs / NS_PER_SECOND,
          ...(band < times.length && { toSeconds: times[band]! / NS_PER_SECOND }),
          ...bandResults(tables("times"), band),
        })),
      }),
      ...(cohorts && { cohorts: cohortResults(tables("downloads"), warmupNs) }),
    },
  };
}
