import { writeFolder, written } from "../../coordinator/results/output/folder.js";
import type { Text } from "../../coordinator/results/output/json.js";
import { checkReportFolder, reportFiles } from "../../coordinator/study/report/files.js";
import { savingsCsv } from "../../coordinator/study/report/savings-table.js";
import { describeRun, type SweepTables } from "../../coordinator/study/sweep/collect.js";
import { checkSweepFolder, SAVINGS_FILE, TABLE_FILES } from "../../coordinator/study/sweep/files.js";
import type { Manifest } from "../../coordinator/study/sweep/manifest.js";
import { RunStore } from "../../coordinator/study/sweep/store.js";
import { RunError } from "../../shared/base/errors.js";
import { formatCount, plural } from "../../shared/base/units.js";

const MOST_FAILURES_NAMED = 20;

export interface SweepOutput extends SweepTables {
  /** How many runs this call simulated. The other finished ones had been kept. */
  simulated: number;
}

/** Some runs of a sweep failed or are missing. The others are in `output`, and in the sweep's folder. */
export class IncompleteSweep extends RunError {
  constructor(readonly output: SweepOutput) {
    const { failures, runs } = output;
    const lines = failures.slice(0, MOST_FAILURES_NAMED).map((run) => `  ${describeRun(run)}: ${run.reason}`);
    if (failures.length > lines.length) lines.push(`  ... and ${formatCount(failures.length - lines.length)} more.`);
    super(
      `No results for ${formatCount(failures.length)} of ${plural(failures.length + runs.length, "run")}:\n${lines.join("\n")}`,
    );
  }
}

export function checkOutput(out: string, inputs: ReadonlySet<string>): void {
  checkSweepFolder(out, inputs);
  checkReportFolder(out, inputs);
}

/** Writes the tables and the report of the runs that `out` holds. */
export async function writeOutput(
  out: string,
  manifest: Manifest,
  tables: SweepTables,
  { report: hasReport = true, isp }: { report?: boolean | undefined; isp?: string | undefined },
): Promise<void> {
  const report =
    hasReport && tables.runs.length > 0
      ? await (await import("../../coordinator/study/report/sweep-report.js")).sweepReport(
          manifest,
          tables,
          new RunStore(out),
          isp,
        )
      : undefined;
  const csvs = Object.entries(TABLE_FILES).map(([name, make]): [string, Text] => [name, make(tables)]);
  writeFolder(out, [...reportFiles(out, report), ...csvs, [SAVINGS_FILE, savingsCsv(manifest, tables, isp)]]);
}

/** Passes the warnings on, has the files written, and lets only a whole sweep pass for one. */
export async function conclude(
  output: SweepOutput,
  onWarning: ((warning: string) => void) | undefined,
  write: () => Promise<void>,
): Promise<SweepOutput> {
  for (const warning of output.warnings) onWarning?.(warning);
  await written(output, write);
  if (output.failures.length > 0) throw new IncompleteSweep(output);
  return output;
}
