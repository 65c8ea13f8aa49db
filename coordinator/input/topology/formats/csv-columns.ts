import { BANDWIDTH_UNITS, TIME_UNITS, type Units } from "../../../../shared/base/units.js";
import type { LinkColumns } from "../../../../shared/scenario/topology.js";
import { findLayout, headingKey } from "../../text/layout.js";
import type { Column } from "../../text/table.js";
import { LENGTH_HEADINGS } from "./csv-lengths.js";

export type Key = keyof LinkColumns | "lengthUnit";

const withUnits = (stems: string[], units: Units): string[] =>
  stems.flatMap((stem) => [stem, ...Object.keys(units).map((unit) => `${stem}_${unit}`)]);

/** The headings that each column goes by. */
export const HEADINGS: Record<keyof LinkColumns, string[]> = {
  from: ["from", "source", "src", "node1", "router1"],
  to: ["to", "target", "dst", "dest", "destination", "node2", "router2"],
  delay: ["delay_ms", ...withUnits(["delay", "latency"], TIME_UNITS)],
  weight: ["weight", "metric", "igp_weight"],
  bandwidth: withUnits(["bandwidth", "capacity", "bw"], BANDWIDTH_UNITS),
  queue: ["queue", "queue_packets"],
  length: ["length_km", "distance_km"],
  loss: ["loss", "loss_rate", "packet_loss", "loss_pct", "loss_percent"],
};

const MOST_HEADINGS_COMPARED = 100;
const LONGEST_HEADING = 100;

const PLACES = ["end", "side", "node", "router", "site", "device", "pop", "city", "location", "endpoint"];
const ENDS = ["a z", "a b", "1 2", "from to", "source target", "source destination", "src dst", "local remote"];

/** What inventories call a link's ends, such as `A-End` and `Z-End`, or `Site A` and `Site B`. */
const END_PAIRS = [
  ...PLACES.flatMap((place) =>
    ENDS.flatMap((ends) => [ends.split(" ").map((end) => end + place), ends.split(" ").map((end) => place + end)]),
  ),
  // NetBox's imports, and Nautobot's exports.
  ["sideadevice", "sidebdevice"],
  ["terminationadevice", "terminationbdevice"],
];

/** A trace may have a source and a destination too, but a list of links seldom has one of these. */
const TRACE_HEADINGS = ["time", "timestamp", "object", "url", "key"];
const LINK_HEADINGS = new Set(Object.values(HEADINGS).flat().map(headingKey));

/**
 * Whether a header that has a link's two ends is no trace's. A list of links may say when each was measured, or number
 * parallel ones under `key` as NetworkX does. It then has a property of links too, and no room for a request.
 */
function listsLinks(keys: readonly string[], ends: readonly string[]): boolean {
  if (!keys.some((key) => TRACE_HEADINGS.includes(key))) return true;
  const others = keys.filter((key) => key !== "" && !ends.includes(key) && !LINK_HEADINGS.has(key));
  const hasProperty = keys.some((key) => !ends.includes(key) && LINK_HEADINGS.has(key));
  return hasProperty && others.length === 1 && ["time", "timestamp", "key"].includes(others[0]!);
}

/** The headings of the links' two ends, and whether the header has them and is no trace's. */
export function findEnds(path: string, text: string): { from: string[]; to: string[]; isLinkTable: boolean } {
  const header = (from: string[], to: string[]): string[] => {
    const headings = Object.values({ ...HEADINGS, from, to }).map((names) => names.map(headingKey));
    return findLayout(path, text, { headings }).cells.map(headingKey);
  };
  const { from, to } = HEADINGS;
  const usual = header(from, to);
  if ([from, to].every((names) => names.some((name) => usual.includes(name)))) {
    return { from, to, isLinkTable: listsLinks(usual, [...from, ...to]) };
  }
  const keys = header(
    END_PAIRS.map(([first]) => first!),
    END_PAIRS.map(([, second]) => second!),
  );
  const pair = END_PAIRS.find((ends) => ends.every((end) => keys.includes(end)));
  if (!pair) return { from, to, isLinkTable: false };
  return { from: [pair[0]!], to: [pair[1]!], isLinkTable: listsLinks(keys, pair) };
}

/** Headings that only a table of requests has, as `headingKey` gives them. */
const OF_REQUESTS = /time|date|^ts$|obj|ur[il]|key|path|req|content|file|item|video|movie|hash|lbn|lba|^names?$/;
/** What may be given for each end of a link. A request's `src_ip` or `to_port` is not among them. */
const OF_ENDS = new RegExp(`${PLACES.join("|")}|host|switch|termination|vertex|^asn?$`);

/** Two headings, such as `host_a` and `host_b`, that suggest a table of links whose ends `findEnds` does not know. */
export function likelyEnds(path: string, text: string): [string, string] | undefined {
  const { cells } = findLayout(path, text, { headings: [], header: true });
  const keys = cells.slice(0, MOST_HEADINGS_COMPARED).map(headingKey);
  if (cells.some((cell) => OF_REQUESTS.test(headingKey(cell)) || /^\d/.test(cell))) return undefined;
  if (keys.includes("u") && keys.includes("v")) return [cells[keys.indexOf("u")]!, cells[keys.indexOf("v")]!];
  for (const [first = "", second = ""] of ENDS.map((ends) => ends.split(" "))) {
    for (const [i, key] of keys.entries()) {
      if (key.length > LONGEST_HEADING) continue;
      for (let at = key.indexOf(first); at >= 0; at = key.indexOf(first, at + 1)) {
        const [before, after] = [key.slice(0, at), key.slice(at + first.length)];
        const other = keys.indexOf(before + second + after);
        if (other >= 0 && OF_ENDS.test(before + after) && !after.endsWith("type")) return [cells[i]!, cells[other]!];
      }
    }
  }
  return undefined;
}

/** The columns to read: those that the scenario has `chosen`, and the others by their headings. */
export function wantedColumns(path: string, text: string, chosen: LinkColumns): Partial<Record<Key, Column>> {
  const { from, to } = findEnds(path, text);
  const columns: Partial<Record<Key, Column>> = {};
  for (const [key, names] of Object.entries({ ...HEADINGS, from, to }) as [keyof LinkColumns, string[]][]) {
    const choice = chosen[key];
    const remedy = `set columns.${key} to its heading or number`;
    if (choice === undefined) columns[key] = { names, required: key === "from" || key === "to", remedy };
    else if (typeof choice === "number") columns[key] = { names, number: choice };
    else if (choice !== "none") columns[key] = { names: [choice], required: true, remedy: `correct columns.${key}` };
  }
  if (columns.length && chosen.length === undefined) columns.length.lastResorts = LENGTH_HEADINGS;
  if (columns.length) columns.lengthUnit = { names: [], lastResorts: ["length_unit", "distance_unit"] };
  return columns;
}
