import { plural } from "../../../shared/base/units.js";
import type { Explanation } from "./cause.js";
import { type Comparison, formatEstimate, type Verdict } from "./comparison.js";
import type { Assessment, Details, Scale } from "./paper.js";

const TOO_SHORT = "A quick run is far too short to be compared with the paper.";

/** A paper's figures beside ours. */
export interface Reproduction extends Omit<Assessment, "plots"> {
  name: string;
  citation: string;
  scale: Scale;
  replications: number;
  /** The dataset that the map came from. Without one, the map was generated. */
  dataset: string | undefined;
  /** Those of the paper's further maps, if any were at hand. */
  moreDatasets?: readonly string[];
  warnings: string[];
  /** How many runs this call simulated. The others had been kept. */
  simulated: number;
}

/** A paper's causes are those of its real run lengths. */
export function atScale(comparisons: Comparison[], scale: Scale): Comparison[] {
  if (scale !== "quick") return comparisons;
  return comparisons.map(({ explanation, ...row }) =>
    row.cause ? { ...row, verdict: "too short to judge", cause: TOO_SHORT } : row,
  );
}

/** The table, with its headings first. Causes are long and often shared, so rows point to them by number. */
export function comparisonTable({ comparisons }: Reproduction): { rows: string[][]; causes: string[] } {
  const causes = [...new Set(comparisons.flatMap(({ cause }) => cause ?? []))];
  const rows = comparisons.map(({ what, published, ours, unit, verdict, cases, cause, explanation, sensitivity }) => [
    sensitivity ? `${what} (sensitivity run)` : what,
    published ?? "",
    formatEstimate(ours, unit),
    verdict +
      (cases && cases.of > 1 ? `: ${cases.held} of ${cases.of}` : "") +
      (explanation ? (explanation === "shown by a run" ? ", cause shown" : ", unexplained") : "") +
      (cause ? ` [${causes.indexOf(cause) + 1}]` : ""),
  ]);
  const all = [["Figure or claim", "Published", "Ours", "Verdict"], ...rows];
  return {
    rows: comparisons.some(({ published }) => published) ? all : all.map((row) => row.toSpliced(1, 1)),
    causes: causes.map((cause, place) => `[${place + 1}] ${cause}`),
  };
}

/** What was run. */
export function factsOf({ scale, replications, dataset, moreDatasets = [] }: Reproduction): string {
  const maps = [dataset ?? [], moreDatasets].flat().join(" and ");
  const intervals = replications > 1 ? "with 95% intervals" : "so no intervals";
  return `${scale} scale, ${maps ? `on ${maps}, ` : ""}${plural(replications, "replication")}, ${intervals}`;
}

/** How the rows that are neither agreed nor held are counted, in the singular and the plural. */
const OTHERWISE: [Explanation | Verdict, string, string][] = [
  ["shown by a run", "has a cause shown by a run", "have a cause shown by a run"],
  ["unexplained after an attempt", "is unexplained after an attempt", "are unexplained after an attempt"],
  ["not examined", "has not been examined", "have not been examined"],
  ["inconclusive", "is inconclusive", "are inconclusive"],
  ["too short to judge", "is from a run too short to judge", "are from runs too short to judge"],
];

/** `9 of 12 published figures agree with ours; 3 have a cause shown by a run. 3 of 3 claims hold.` */
export function answerOf({ comparisons }: Reproduction): string {
  const sentence = (isClaim: boolean, good: Verdict, words: string): string[] => {
    const standings = comparisons
      .filter(({ published, sensitivity }) => !sensitivity && (published === undefined) === isClaim)
      .map(({ explanation, verdict }) => explanation ?? verdict);
    if (standings.length === 0) return [];
    const count = (wanted: string): number => standings.filter((standing) => standing === wanted).length;
    const rest = OTHERWISE.filter(([standing]) => count(standing) > 0).map(
      ([standing, one, many]) => `; ${count(standing)} ${count(standing) === 1 ? one : many}`,
    );
    return [`${count(good)} of ${standings.length} ${words}${rest.join("")}.`];
  };
  return [
    ...sentence(false, "agrees", "published figures agree with ours"),
    ...sentence(true, "holds", "claims hold"),
  ].join(" ");
}

/** The tables of results for which nothing is published. */
export function detailsOf({ details, moreDetails = [] }: Reproduction): Details[] {
  return details ? [details, ...moreDetails] : moreDetails;
}
