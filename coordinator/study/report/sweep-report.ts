import { formatBytes, formatCount, formatMoney, plural } from "../../../shared/base/units.js";
import { formatChangeMs, formatMs, formatShare, withInterval } from "../../../shared/figures/quantities.js";
import { perMonth } from "../../../shared/results/money.js";
import { keptRun, type SweepTables } from "../sweep/collect.js";
import { focusOn } from "../sweep/focus.js";
import { placesOf, pointCount } from "../sweep/grid.js";
import { axisNames, valueNames } from "../sweep/labels.js";
import type { Manifest } from "../sweep/manifest.js";
import type { RunStore } from "../sweep/store.js";
import { cachesAnswer, metricOf, optionSubject, range, savingAnswer } from "./answer.js";
import { type Comparison, compare, type Saving } from "./comparison.js";
import { dimensionsOf, nameWithUnit } from "./dimensions.js";
import { renderReport, type Section } from "./page.js";
import { runSections } from "./run-sections.js";
import { sweepSections } from "./sweep-sections.js";

const MOST_POINT_ROWS = 12;

/** The `report.html` and plots of a sweep with at least one finished run, by their paths in its folder. */
export function sweepReport(
  manifest: Manifest,
  whole: SweepTables,
  store: RunStore,
  isp?: string,
): Promise<Map<string, string>> {
  const tables = focusOn(whole, isp);
  const { name, axes, replications } = manifest;
  const { runs, summary, failures } = tables;
  const comparison = compare(manifest, runs);
  const [best] = [...comparison.savings.values()].sort((a, b) => b.saved.mean - a.saved.mean);
  const [titles, names] = [axisNames(axes), axes.map(valueNames)];
  const settingsOf = (point: number): string[] =>
    placesOf(manifest, point).map((place, axis) => `${titles[axis]} = ${names[axis]![place]}`);
  const optionOf = (point: number): string =>
    names[comparison.axis]?.[placesOf(manifest, point)[comparison.axis]!] ?? name;

  const { point, seed } = best ?? runs[0]!;

  const answer = best
    ? savingAnswer(
        optionSubject(titles[comparison.axis]!, optionOf(point), isp),
        optionOf(best.referencePoint),
        comparison.traffic,
        best.saved.mean,
        best.delayChangeMs.mean,
      )
    : cachesAnswer((key) => summary[0]!.totals[key]?.mean);
  const conditions = settingsOf(point).filter((_, axis) => !best || axis !== comparison.axis);
  const standing = [
    best && comparison.savings.size > 1 && `That is the best of ${plural(comparison.savings.size, "comparison")}.`,
    conditions.length > 0 && `It holds for ${conditions.join(", ")}.`,
    best && certainty(best),
  ];

  const dimensions = dimensionsOf(axes);
  // By the names that the sweep's own plots have, so that the lines look alike.
  const lineOf = (point: number): string =>
    comparison.axis < 0
      ? name
      : nameWithUnit(dimensions[comparison.axis]!, placesOf(manifest, point)[comparison.axis]!);
  const shown = keptRun(manifest, store, { point, seed });
  const reference = best && {
    name: lineOf(best.referencePoint),
    results: keptRun(manifest, store, { point: best.referencePoint, seed }).results,
  };
  const { currency } = shown.results;
  const ofRun = `From one run${isp === undefined ? "" : ", for all ISPs"}: ${[...settingsOf(point), `seed ${seed}`].join(", ")}.`;
  const oneRun = runSections(shown.map, { name: lineOf(point), results: shown.results }, reference).map((section) => ({
    ...section,
    remarks: [ofRun, ...(section.remarks ?? [])],
  }));
  const lacking = `${plural(failures.length, "run")} failed or did not finish. The figures are from the others.`;
  return renderReport({
    name,
    facts: `${plural(pointCount(manifest), "combination")} × ${plural(replications, "replication")}${isp === undefined ? "" : `, for ${isp}`}`,
    answer,
    details: [standing.filter(Boolean).join(" ")],
    warnings: [...(failures.length > 0 ? [lacking] : []), ...tables.warnings],
    sections: [
      pointSection(manifest, tables, comparison, isp, currency),
      ...sweepSections(manifest, dimensions, summary, comparison, currency),
      ...oneRun,
    ],
  });
}

function certainty({ saved, delayChangeMs }: Saving): string {
  if (saved.low === undefined) return "One replication gives no interval: set replications to get one.";
  const doubt = saved.low < 0 && saved.high! > 0 ? " The saving may therefore be chance." : "";
  return (
    `At 95% confidence over ${plural(saved.n, "replication")}, the saving is ${range(saved, formatShare)}, ` +
    `and the change in mean delay ${range(delayChangeMs, formatChangeMs)}.${doubt}`
  );
}

function pointSection(
  manifest: Manifest,
  { summary }: SweepTables,
  { savings, traffic }: Comparison,
  isp: string | undefined,
  currency: string | undefined,
): Section {
  const hasMoney = summary.some(({ totals }) => totals["monthly.total"]?.mean);
  const isCut = summary.length > MOST_POINT_ROWS;
  const savedAt = (point: number): number => savings.get(point)?.saved.mean ?? 0;
  const points = isCut ? summary.toSorted((a, b) => savedAt(b.point) - savedAt(a.point)) : summary;
  const names = manifest.axes.map(valueNames);
  const rows = points.slice(0, MOST_POINT_ROWS).map(({ point, totals }) => {
    const saving = savings.get(point);
    return [
      ...placesOf(manifest, point).map((place, axis) => names[axis]![place]!),
      saving ? withInterval(saving.saved, formatShare) : "–",
      saving ? withInterval(saving.delayChangeMs, formatChangeMs) : "–",
      withInterval(totals[metricOf(traffic, totals)]!, formatBytes),
      withInterval(totals.meanDelayMs!, formatMs),
      withInterval(totals.hitRatio!, formatShare),
      ...(hasMoney ? [withInterval(totals["monthly.total"]!, formatMoney)] : []),
    ];
  });
  const headings = [
    `${traffic.noun} saved`,
    "delay change",
    traffic.noun,
    "mean delay",
    "hit ratio",
    ...(hasMoney ? [perMonth({ currency })] : []),
  ];
  const intervals = manifest.replications > 1 ? ", with 95% Student-t intervals here and in the plots" : "";
  const cut = isCut
    ? ` These ${MOST_POINT_ROWS} of ${formatCount(summary.length)} save most; all are in summary.csv.`
    : "";
  return {
    heading: "Options",
    remarks: [`Means for ${isp ?? "all ISPs together"}${intervals}.${cut}`],
    table: { rows: [[...axisNames(manifest.axes), ...headings], ...rows], textColumns: manifest.axes.length },
  };
}
