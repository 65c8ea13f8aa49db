import { plural } from "../../../shared/base/units.js";
import { type Comparison, formatEstimate, type Verdict } from "./comparison.js";
import type { Assessment, Scale } from "./paper.js";

const TOO_SHORT = "A quick run is far too short to be compared with the paper.";

/** A paper's figures beside ours. */
export interface Reproduction extends Omit<Assessment, "plots"> {
  name: string;
  citation: string;
  scale: Scale;
  replications: number;
  /** The dataset that the map came from. Without one, the map was generated. */
  dataset: string | undefined;
  warnings: string[];
  /** How many runs this call simulated. The others had been kept. */
  simulated: number;
}

/** A paper's causes are those of its real run lengths. */
export function atScale(comparisons: Comparison[], scale: Scale): Comparison[] {
  return comparisons.map((row) => (scale === "quick" && row.cause ? { ...row, cause: TOO_SHORT } : row));
}

/** The table, with its headings first. Causes are long and often shared, so rows point to them by number. */
export function comparisonTable({ comparisons }: Reproduction): { rows: string[][]; causes: string[] } {
  const causes = [...new Set(comparisons.flatMap(({ cause }) => cause ?? []))];
  const rows = comparisons.map(({ what, published, ours, unit, verdict, cases, cause }) => [
    what,
    published ?? "",
    formatEstimate(ours, unit),
    verdict +
      (cases && cases.of > 1 ? `: ${cases.held} of ${cases.of}` : "") +
      (cause ? ` [${causes.indexOf(cause) + 1}]` : ""),
  ]);
  const all = [["Figure or claim", "Published", "Ours", "Verdict"], ...rows];
  return {
    rows: comparisons.some(({ published }) => published) ? all : all.map((row) => row.toSpliced(1, 1)),
    causes: causes.map((cause, place) => `[${place + 1}] ${cause}`),
  };
}

/** What was run. */
export function factsOf({ scale, replications, dataset }: Reproduction): string {
  const intervals = replications > 1 ? "with 95% intervals" : "so no intervals";
  return `${scale} scale, ${dataset ? `on ${dataset}, ` : ""}${plural(replications, "replication")}, ${intervals}`;
}

/** `9 of 12 published figures agree with ours, and 3 of 3 claims hold.` */
export function answerOf({ comparisons }: Reproduction): string {
  const tally = (isClaim: boolean, good: Verdict, words: string): string[] => {
    const rows = comparisons.filter(({ published }) => (published === undefined) === isClaim);
    return rows.length > 0
      ? [`${rows.filter(({ verdict }) => verdict === good).length} of ${rows.length} ${words}`]
      : [];
  };
  const parts = [
    ...tally(false, "agrees", "published figures agree with ours"),
    ...tally(true, "holds", "claims hold"),
  ];
  return `${parts.join(", and ")}.`;
}
