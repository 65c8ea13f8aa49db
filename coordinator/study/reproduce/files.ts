import { csvPieces } from "../../results/output/csv.js";
import { checkFolder, writeFolder } from "../../results/output/folder.js";
import { checkReportFolder, reportFiles } from "../report/files.js";
import { type Figure, renderReport } from "../report/page.js";
import { answerOf, comparisonTable, detailsOf, factsOf, type Reproduction } from "./reproduction.js";

const TABLE_FILE = "comparison.csv";
const HOW_TO_READ = [
  "A figure agrees within 5% of the published one, or within its rounding. It is inconclusive if our interval is too wide to tell.",
  "Beside a claim is its margin in the case that favours it least, and in how many of its cases it holds.",
];

export function checkReproductionFolder(folder: string): void {
  checkFolder(folder, [TABLE_FILE], new Set());
  checkReportFolder(folder, new Set());
}

function reportOf(reproduction: Reproduction, plots: readonly Figure[]): Promise<Map<string, string>> {
  const { name, citation, warnings, assumptions } = reproduction;
  const { rows, causes } = comparisonTable(reproduction);
  // The backticks are for a terminal, which has no other way to set a name apart.
  const prose = (lines: readonly string[]): string[] => lines.map((line) => line.replaceAll("`", ""));
  return renderReport({
    name,
    facts: factsOf(reproduction),
    answer: answerOf(reproduction),
    details: [citation],
    warnings,
    sections: [
      { heading: "Published, and ours", remarks: HOW_TO_READ, table: { rows, textColumns: 4 } },
      ...(causes.length > 0 ? [{ heading: "Notes on the verdicts", remarks: prose(causes) }] : []),
      { heading: "Plots", figures: plots },
      ...detailsOf(reproduction).map((table) => ({ heading: table.heading, table })),
      { heading: "Run lengths and assumptions", remarks: prose(assumptions) },
    ],
  });
}

export async function writeReproduction(
  folder: string,
  reproduction: Reproduction,
  plots: readonly Figure[],
): Promise<void> {
  const rows = reproduction.comparisons.map(
    ({ what, published, ours, unit, verdict, cases, cause, explanation, sensitivity }) => ({
      what,
      published,
      unit: unit.suffix.trim(),
      ...{ n: ours.n, mean: ours.mean, low: ours.low, high: ours.high },
      ...{ verdict, casesHeld: cases?.held, cases: cases?.of, cause, explanation, sensitivity },
    }),
  );
  writeFolder(folder, [...reportFiles(folder, await reportOf(reproduction, plots)), [TABLE_FILE, csvPieces(rows)]]);
}
