import type { SweepOutput } from "../api/sweeping/output.js";
import { focusOn } from "../coordinator/study/sweep/focus.js";
import { placesOf } from "../coordinator/study/sweep/grid.js";
import { axisNames, valueNames } from "../coordinator/study/sweep/labels.js";
import { formatBytes, formatCount, formatMoney, plural } from "../shared/base/units.js";
import { withInterval } from "../shared/figures/quantities.js";
import { perMonth } from "../shared/results/money.js";
import { printAnyway } from "./failure.js";
import { MOST_ROWS, percent, table } from "./table.js";

const COLUMNS: [heading: string, metric: string, format: (value: number) => string][] = [
  ["hit ratio", "hitRatio", percent],
  ["delay", "meanDelayMs", (ms) => `${ms.toFixed(1)} ms`],
  ["hops", "meanHops", (hops) => hops.toFixed(2)],
  ["transit", "transitBytes", formatBytes],
];

/** Without files, the table is all that a sweep leaves, so it is not cut short. */
function summaryTable({ axes, summary, runs }: SweepOutput, hasFiles: boolean): string {
  const columns = [...COLUMNS];
  if (summary.some(({ totals }) => totals["monthly.total"]?.mean))
    columns.push([perMonth(runs[0]!.results()), "monthly.total", formatMoney]);

  const names = axes.map(valueNames);
  const rows = summary
    .slice(0, hasFiles ? MOST_ROWS : undefined)
    .map(({ point, totals }) => [
      ...placesOf({ axes }, point).map((place, axis) => names[axis]![place]!),
      String(totals.requests!.n),
      ...columns.map(([, metric, format]) => withInterval(totals[metric]!, format)),
    ]);
  const headings = [...axisNames(axes), "runs", ...columns.map(([heading]) => heading)];
  const more =
    summary.length > rows.length ? `\n(${formatCount(summary.length - rows.length)} more in summary.csv)` : "";
  return table([headings, ...rows], axes.length) + more;
}

/** Prints what a sweep or a merge has, also when it lacks some runs. */
export async function printSweep(
  work: Promise<SweepOutput>,
  { out, shard, isp }: { out?: string | undefined; isp?: string | undefined; shard?: object | undefined },
): Promise<void> {
  await printAnyway(work, (output, isWritten) => {
    const { runs, simulated, summary } = output;
    const hasFiles = out !== undefined && isWritten;
    if ((!shard || !isWritten) && summary.length > 0) console.log(summaryTable(focusOn(output, isp), hasFiles));
    const counts = `${plural(simulated, "run")} simulated, ${formatCount(runs.length - simulated)} kept from before.`;
    const where = shard ? `When all shards are done: cachefed merge ${out}` : `The results are in ${out}.`;
    console.error(`\n${counts}${hasFiles ? ` ${where}` : ""}`);
  });
}
