import { BANDWIDTH_UNITS, TIME_UNITS, type Units } from "../../../../shared/base/units.js";
import type { LinkColumns } from "../../../../shared/scenario/topology.js";
import { findLayout, headingKey } from "../../text/layout.js";
import type { Column } from "../../text/table.js";

export type Key = keyof LinkColumns;

const withUnits = (stems: string[], units: Units): string[] =>
  stems.flatMap((stem) => [stem, ...Object.keys(units).map((unit) => `${stem}_${unit}`)]);

/** The headings that each column goes by. */
export const HEADINGS: Record<Key, string[]> = {
  from: ["from", "source", "src", "node1", "router1"],
  to: ["to", "target", "dst", "dest", "destination", "node2", "router2"],
  delay: ["delay_ms", ...withUnits(["delay", "latency"], TIME_UNITS)],
  weight: ["weight", "metric", "igp_weight"],
  bandwidth: withUnits(["bandwidth", "capacity", "bw"], BANDWIDTH_UNITS),
  queue: ["queue", "queue_packets"],
  length: ["length_km", "distance_km"],
  loss: ["loss", "loss_rate", "packet_loss", "loss_pct", "loss_percent"],
};

const PLACES = ["end", "side", "node", "router", "site", "device", "pop", "city", "location", "endpoint"];
const ENDS = ["a z", "a b", "1 2", "from to", "source target", "source destination", "src dst", "local remote"];

/** What inventories call a link's ends, such as `A-End` and `Z-End`, or `Site A` and `Site B`. */
const END_PAIRS = PLACES.flatMap((place) =>
  ENDS.flatMap((ends) => [ends.split(" ").map((end) => end + place), ends.split(" ").map((end) => place + end)]),
);

/** A trace may have a source and a destination too, but a list of links has none of these. */
const TRACE_HEADINGS = ["time", "timestamp", "object", "url", "key"];

/** The headings of the links' two ends, and whether the header has them and is no trace's. */
export function findEnds(path: string, text: string): { from: string[]; to: string[]; isLinkTable: boolean } {
  const search = (from: string[], to: string[]): ((names: readonly string[]) => boolean) => {
    const headings = Object.values({ ...HEADINGS, from, to }).map((names) => names.map(headingKey));
    const keys = new Set(findLayout(path, text, { headings }).cells.map(headingKey));
    return (names) => names.some((name) => keys.has(name));
  };
  const { from, to } = HEADINGS;
  const usual = search(from, to);
  if (usual(from) && usual(to)) return { from, to, isLinkTable: !usual(TRACE_HEADINGS) };
  const has = search(
    END_PAIRS.map(([first]) => first!),
    END_PAIRS.map(([, second]) => second!),
  );
  const pair = END_PAIRS.find((ends) => ends.every((end) => has([end])));
  if (!pair) return { from, to, isLinkTable: false };
  return { from: [pair[0]!], to: [pair[1]!], isLinkTable: !has(TRACE_HEADINGS) };
}

/** The columns to read: those that the scenario has `chosen`, and the others by their headings. */
export function wantedColumns(path: string, text: string, chosen: LinkColumns): Partial<Record<Key, Column>> {
  const { from, to } = findEnds(path, text);
  const columns: Partial<Record<Key, Column>> = {};
  for (const [key, names] of Object.entries({ ...HEADINGS, from, to }) as [Key, string[]][]) {
    const choice = chosen[key];
    const remedy = `set columns.${key} to its heading or number`;
    if (choice === undefined) columns[key] = { names, required: key === "from" || key === "to", remedy };
    else if (typeof choice === "number") columns[key] = { names, number: choice };
    else if (choice !== "none") columns[key] = { names: [choice], required: true, remedy: `correct columns.${key}` };
  }
  return columns;
}
