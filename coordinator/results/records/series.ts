import { RunError } from "../../../shared/base/errors.js";
import type { Recording } from "../../../shared/plan/recording.js";
import { ROW_FIELDS, type Row } from "../../../shared/results/rows.js";
import { MOST_INTERVALS } from "./recording-plan.js";
import type { RowSource } from "./row-files.js";

type SeriesKind = "routers" | "links";

/** One router or link in one interval. */
export interface Step<Kind extends SeriesKind> {
  fromNs: number;
  toNs: number;
  key: number;
  /** Its counts are those of the interval. */
  values: Row<Kind>;
}

/** These hold until they change. */
const LEVELS = ["pitEntries", "storeEntries", "storeUsed"];
/** These hold for one interval. */
const OWN = ["timeNs", "router", "port", "peakQueueNs"];

/** A step for each key in every interval, up to the last in which anything changed. */
export function* seriesOf<Kind extends SeriesKind>(
  source: RowSource,
  kind: Kind,
  keys: readonly number[],
  { series: { fromNs, everyNs }, fromNs: spanFromNs }: Recording,
): Generator<Step<Kind>> {
  type Values = Record<string, number>;
  const zeros: Values = Object.fromEntries(ROW_FIELDS[kind].map((field) => [field, 0]));
  const counters = Object.keys(zeros).filter((field) => !LEVELS.includes(field) && !OWN.includes(field));
  const levels = Object.keys(zeros).filter((field) => LEVELS.includes(field));
  const last = new Map<number, Values>(keys.map((key) => [key, zeros]));
  const changed = new Map<number, Values>();
  let toNs = fromNs + everyNs;

  function* closeInterval(): Generator<Step<Kind>> {
    for (const key of keys) {
      const [before, now] = [last.get(key)!, changed.get(key)];
      const values: Values = { ...(now ?? zeros) };
      if (now) for (const field of counters) values[field]! -= before[field]!;
      else for (const field of levels) values[field] = before[field]!;
      if (now) last.set(key, now);
      if (toNs > spanFromNs) yield { fromNs: toNs - everyNs, toNs, key, values: values as Row<Kind> };
    }
    changed.clear();
    toNs += everyNs;
  }

  let hasRows = false;
  for (const row of source.rows(kind) as Iterable<Values>) {
    if (!((row.timeNs! - fromNs) / everyNs <= MOST_INTERVALS))
      throw new RunError("The time series have over a million intervals. Set a longer one with --record-every.");
    while (toNs < row.timeNs!) yield* closeInterval();
    const key = row.router ?? row.port!;
    if (last.has(key)) changed.set(key, { ...row });
    hasRows = true;
  }
  if (hasRows) yield* closeInterval();
}
