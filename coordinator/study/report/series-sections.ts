import { NS_PER_MS, NS_PER_SECOND } from "../../../shared/base/units.js";
import type { Row } from "../../../shared/results/rows.js";
import { type Step, seriesOf } from "../../results/records/series.js";
import { type Records, recordFile } from "../../results/records/tables.js";
import type { Figure, Section } from "./page.js";
import { linePlot } from "./plots.js";

const MOST_LINES = 5;
const MOST_POINTS = 250;

type SeriesKind = "routers" | "links";

interface Quantity<Kind extends SeriesKind> {
  name: string;
  title: string;
  label: string;
  /** The lines are of the routers or links in which this field gets highest. */
  rankedBy: keyof Row<Kind>;
  /** Over some intervals that make one point. */
  of(rows: Row<Kind>[], seconds: number): number;
}

const sum = <Values>(rows: Values[], field: keyof Values): number =>
  rows.reduce((total, row) => total + Number(row[field]), 0);
const most = <Values>(rows: Values[], field: keyof Values): number =>
  rows.reduce((peak, row) => Math.max(peak, Number(row[field])), 0);

const OF_ROUTERS: Quantity<"routers">[] = [
  {
    name: "router-hits",
    title: "Hits at the routers with the most",
    label: "Hits per second",
    rankedBy: "hits",
    of: (rows, seconds) => sum(rows, "hits") / seconds,
  },
  {
    name: "pit-entries",
    title: "The fullest PITs",
    label: "Entries",
    rankedBy: "pitEntries",
    of: (rows) => most(rows, "pitEntries"),
  },
  {
    name: "store-entries",
    title: "The fullest stores",
    label: "Entries",
    rankedBy: "storeEntries",
    of: (rows) => most(rows, "storeEntries"),
  },
];
const OF_LINKS: Quantity<"links">[] = [
  {
    name: "link-load",
    title: "Load on the busiest links",
    label: "Load (Mbps)",
    rankedBy: "bytes",
    of: (rows, seconds) => (8 * sum(rows, "bytes")) / seconds / 1e6,
  },
  {
    name: "link-queues",
    title: "The longest waits in a queue",
    label: "Wait (ms)",
    rankedBy: "peakQueueNs",
    of: (rows) => most(rows, "peakQueueNs") / NS_PER_MS,
  },
  {
    name: "link-drops",
    title: "Drops on the links with the most",
    label: "Drops per second",
    rankedBy: "drops",
    of: (rows, seconds) => sum(rows, "drops") / seconds,
  },
];

/** The plots of the time series that a run has recorded. A quantity that stays at zero has none. */
export function seriesSections(records: Records): Section[] {
  const { routers, directions } = records.legend;
  const linkName = (port: number): string => `${directions.get(port)?.from} → ${directions.get(port)?.to}`;
  return [
    ...sectionOf(records, "routers", "Routers over time", OF_ROUTERS, (router) => String(routers[router])),
    ...sectionOf(records, "links", "Links over time", OF_LINKS, linkName),
  ];
}

function sectionOf<Kind extends SeriesKind>(
  { recording, source }: Records,
  kind: Kind,
  heading: string,
  quantities: Quantity<Kind>[],
  nameOf: (key: number) => string,
): Section[] {
  if (!recording.kinds.includes(kind)) return [];
  const peaks = quantities.map(() => new Map<number, number>());
  for (const row of source.rows(kind)) {
    const key = "port" in row ? Number(row.port) : (row as Row<"routers">).router;
    quantities.forEach(({ rankedBy }, place) => {
      if (row[rankedBy] > (peaks[place]!.get(key) ?? 0)) peaks[place]!.set(key, row[rankedBy]);
    });
  }
  const shown = peaks.map((byKey) =>
    [...byKey]
      .sort((a, b) => b[1] - a[1] || a[0] - b[0])
      .slice(0, MOST_LINES)
      .map(([key]) => key),
  );
  const steps = new Map(shown.flat().map((key) => [key, [] as Step<Kind>[]]));
  for (const step of seriesOf(source, kind, [...steps.keys()], recording)) steps.get(step.key)!.push(step);

  const figures = quantities.flatMap(({ name, title, label, of }, place): Figure[] => {
    const series = shown[place]!.map((key) => ({ name: nameOf(key), points: pointsOf(steps.get(key)!, of) }));
    if (!series.some(({ points }) => points.length > 0)) return [];
    // A single line gets no legend.
    const caption = series.length === 1 ? `${title}: ${series[0]!.name}` : title;
    return [
      {
        name,
        caption,
        chart: linePlot({ title, x: { label: "Simulated time (s)" }, y: { label, reach: [0] }, series }),
      },
    ];
  });
  return [
    { heading, remarks: [`Each plot has at most ${MOST_LINES} lines. All are in ${recordFile(kind)}.`], figures },
  ];
}

function pointsOf<Kind extends SeriesKind>(steps: Step<Kind>[], of: Quantity<Kind>["of"]): { x: number; y: number }[] {
  const stride = Math.ceil(steps.length / MOST_POINTS);
  return Array.from({ length: stride && Math.ceil(steps.length / stride) }, (_, point) => {
    const own = steps.slice(point * stride, (point + 1) * stride);
    const [from, to] = [own[0]!.fromNs / NS_PER_SECOND, own.at(-1)!.toNs / NS_PER_SECOND];
    return {
      x: (from + to) / 2,
      y: of(
        own.map(({ values }) => values),
        to - from,
      ),
    };
  });
}
