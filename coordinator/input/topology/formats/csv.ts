import { InputError, suggest } from "../../../../shared/base/errors.js";
import { BANDWIDTH_UNITS, NS_PER_MS, TIME_UNITS, type Units } from "../../../../shared/base/units.js";
import { show } from "../../../../shared/scenario/fields.js";
import { findLayout, headingKey } from "../../text/layout.js";
import { plainDigits } from "../../text/numbers.js";
import { type Row, readTable, type Table } from "../../text/table.js";
import type { Draft } from "../model/draft.js";
import type { Source } from "../model/source.js";
import type { TopologyFormat } from "./format.js";

const withUnits = (stems: string[], units: Units): string[] =>
  stems.flatMap((stem) => [stem, ...Object.keys(units).map((unit) => `${stem}_${unit}`)]);

const COLUMNS = {
  from: { names: ["from", "source", "src", "node1", "router1"], required: true },
  to: { names: ["to", "target", "dst", "dest", "destination", "node2", "router2"], required: true },
  delay: { names: ["delay_ms", ...withUnits(["delay", "latency"], TIME_UNITS)] },
  weight: { names: ["weight", "metric", "igp_weight"] },
  bandwidth: { names: withUnits(["bandwidth", "capacity", "bw"], BANDWIDTH_UNITS) },
  queue: { names: ["queue", "queue_packets"] },
  length: { names: ["length_km", "distance_km"] },
};
type Key = keyof typeof COLUMNS;

/** A trace may have a source and a destination too, but a list of links has none of these. */
const TRACE_HEADINGS = ["time", "timestamp", "object", "url", "key"];

/** A table of links: `from,to,delay_ms`, and optionally more. */
export const csv: TopologyFormat = {
  recognises({ path, text }) {
    const headings = Object.values(COLUMNS).map(({ names }) => names.map(headingKey));
    try {
      const keys = findLayout(path, text, { headings }).cells.map(headingKey);
      const has = (names: readonly string[]): boolean => names.some((name) => keys.includes(name));
      return has(COLUMNS.from.names) && has(COLUMNS.to.names) && !has(TRACE_HEADINGS);
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  },

  read(source, draft) {
    source.limitRows();
    const note = (line: string): void => draft.remarkOnText(line);
    const { table, rows } = readTable(source.path, source.text, { columns: COLUMNS, note });
    source.line = table.layout.line;
    checkOtherColumns(table, source, draft);
    const delay = quantityColumn(table, "delay", TIME_UNITS, source, () => {
      draft.remark("read delays without a unit as ms");
      return NS_PER_MS;
    });
    const bandwidth = quantityColumn(table, "bandwidth", BANDWIDTH_UNITS, source, () =>
      source.fail("this bandwidth has no unit. Write it as 10Gbps, or name the column bandwidth_mbps."),
    );
    for (const row of rows) {
      source.line = row.line;
      const [from, to] = [table.text(row, "from"), table.text(row, "to")];
      const fault = [from, to].find((name) => /^#(N\/A|[A-Z/0]+[!?])$/.test(name));
      if (fault) source.fail(`${fault} is a spreadsheet's error, not a router. Mend the cell.`);
      const queue = table.number(row, "queue");
      draft.link(from, to, {
        delayNs: delay(row),
        weight: table.number(row, "weight"),
        bitsPerSecond: bandwidth(row),
        queue: queue === undefined ? undefined : source.packets(String(queue)),
        lengthKm: table.number(row, "length"),
      });
    }
  },
};

/** A column that was meant to be read must not pass for an extra one: every link would get a default instead. */
function checkOtherColumns(table: Table<Key>, source: Source, draft: Draft): void {
  const others = table.otherHeadings();
  for (const heading of others) {
    for (const key of ["delay", "weight", "bandwidth"] as const) {
      const isNear = suggest(headingKey(heading), [key, headingKey(COLUMNS[key].names[0]!)]).startsWith("Did");
      if (table.has(key) || !(isNear || headingKey(heading).includes(key))) continue;
      source.fail(`unknown column ${show(heading)}. If it holds the ${key}, name it ${COLUMNS[key].names[0]}.`);
    }
  }
  if (others.length > 0)
    draft.remark(`ignored the column${others.length > 1 ? "s" : ""} ${others.slice(0, 5).map(show).join(", ")}`);
}

/** Reads a column whose unit stands in each cell, or else in its heading. `otherwise` is asked when it does neither. */
function quantityColumn(
  table: Table<Key>,
  key: Key,
  units: Units,
  source: Source,
  otherwise: () => number,
): (row: Row) => number | undefined {
  const heading = table.heading(key);
  if (/Bps/.test(heading)) source.fail(`${show(heading)} would count bytes. Give bits, as in bandwidth_mbps.`);
  // The s of "delays" is no unit.
  const suffix = /^delays$/i.test(heading)
    ? ""
    : headingKey(heading).replace(/^(delay|latency|bandwidth|capacity|bw)/, "");
  const headingUnit = Object.entries(units).find(([unit]) => headingKey(unit) === suffix)?.[1];

  return (row) => {
    const text = table.text(row, key);
    if (text === "") return undefined;
    const [, figure = "", unit] = /^([\d.,]{1,40})\s?(\p{L}{1,4})$/u.exec(text) ?? [];
    if (unit === undefined) return Math.round(table.number(row, key)! * (headingUnit ?? otherwise()));
    const [withPoint, withComma] = [plainDigits(figure, "."), plainDigits(figure, ",")];
    const mayBeComma = figure.includes(",") || table.layout.separator === ";";
    if (mayBeComma && withPoint && withComma && withPoint !== withComma) {
      source.fail(
        `${show(text)} is ambiguous: it could be ${withPoint} or ${withComma}. Write it without a separator.`,
      );
    }
    return source.quantity(`${withPoint ?? withComma ?? figure}${unit}`, units, `the ${key}`);
  };
}
