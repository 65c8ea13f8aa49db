import type { Results } from "../../../../shared/results/results.js";
import { ratio, sumOf } from "../../../results/statistics.js";
import { barFigure, lineFigure } from "../figures.js";
import { meanOf, type Outcome, plotted } from "../outcome.js";
import type { Assessment } from "../paper.js";
import { delayOfRanks, leaving, linkLoads } from "./deflection-readings.js";
import { BUSY_RATE, type Outcomes, SCHEMES, STATED, STEEPER_ALPHA } from "./deflection-set-up.js";

/** Each bin of ranks, with the requests and hits of all replications. */
function byRank(runs: readonly Results[]): { rank: number; requests: number; hits: number }[] {
  const bins = new Map<number, { rank: number; requests: number; hits: number }>();
  for (const { toRank, requests, cacheHits } of runs.flatMap((run) => run.distributions.totals.ranks)) {
    const bin = bins.get(toRank) ?? { rank: Math.min(toRank, STATED.objects), requests: 0, hits: 0 };
    bins.set(toRank, { rank: bin.rank, requests: bin.requests + requests, hits: bin.hits + cacheHits });
  }
  return [...bins.values()].sort((a, b) => a.rank - b.rank);
}

export function plots({ stated, steeper, busy }: Outcomes): Assessment["plots"] {
  const curves = (points: (runs: Results[]) => { x: number; y: number }[]) =>
    SCHEMES.map(({ name, scheme }) => ({ name, points: points(stated.runs(scheme)) }));
  const bars = (name: string, outcome: Outcome) => ({
    name,
    values: SCHEMES.map(({ scheme }) => plotted(outcome.read(leaving, scheme), 100)),
  });
  const rank = { label: "Object's rank", log: true };
  return [
    barFigure("leaving", {
      title: "Interests that leave the ISP",
      y: { label: "Interests that leave the ISP (%)" },
      groups: SCHEMES.map(({ name }) => name),
      series: [
        bars("As stated", stated),
        bars(`Zipf ${STEEPER_ALPHA}`, steeper),
        bars(`${BUSY_RATE}/s a client`, busy),
        { name: "Published", values: SCHEMES.map((scheme) => ({ y: Number(scheme.leaving) })) },
      ],
    }),
    lineFigure("misses-by-rank", {
      title: "Misses for the objects up to a rank (the paper's figure 1)",
      x: rank,
      y: { label: "Misses up to that rank (% of Interests)" },
      series: curves((runs) => {
        const total = sumOf(runs, ({ totals }) => totals.requests);
        let misses = 0;
        return byRank(runs).map(({ rank, requests, hits }) => {
          misses += requests - hits;
          return { x: rank, y: (100 * misses) / total };
        });
      }),
    }),
    lineFigure("hit-ratio-by-rank", {
      title: "Hit ratio by popularity (figure 2)",
      x: rank,
      y: { label: "Hit ratio (%)" },
      series: curves((runs) => byRank(runs).map((bin) => ({ x: bin.rank, y: 100 * ratio(bin.hits, bin.requests) }))),
    }),
    lineFigure("delay-by-rank", {
      title: "Mean delay by popularity (figure 3 of the first version)",
      x: rank,
      y: { label: "Mean delay (ms)" },
      series: curves((runs) =>
        runs[0]!.measures!.ranks!.map(({ fromRank, toRank = STATED.objects }) => ({
          x: toRank,
          ...plotted(runs.map(delayOfRanks(fromRank, toRank))),
        })),
      ),
    }),
    lineFigure("link-loads", {
      title: "Load on internal links, each scheme's in its own order (figure 3 of the second version)",
      x: { label: "Links, from the idlest to the busiest" },
      y: { label: "Data, in multiples of one client's" },
      series: curves((runs) => {
        const loads = runs.map(linkLoads);
        return loads[0]!.map((_, link) => ({ x: link + 1, y: meanOf(loads.map((ofRun) => ofRun[link]!)) }));
      }),
    }),
  ];
}
