import { InputError, suggest } from "../../../../shared/base/errors.js";
import { BANDWIDTH_UNITS, NS_PER_MS, TIME_UNITS, type Units } from "../../../../shared/base/units.js";
import { show } from "../../../../shared/scenario/fields.js";
import type { LinkColumns } from "../../../../shared/scenario/topology.js";
import { headingKey } from "../../text/layout.js";
import { type Row, readTable, type Table } from "../../text/table.js";
import type { Draft } from "../model/draft.js";
import type { Source } from "../model/source.js";
import { findEnds, HEADINGS, type Key, wantedColumns } from "./csv-columns.js";
import { lengthColumn, splitQuantity } from "./csv-lengths.js";
import type { TopologyFormat } from "./format.js";

/** What an inventory says of a cable that carries nothing. */
const OUT_OF_SERVICE = /^(?:planned|decommission(?:ing|ed)|offline|down|disabled|inactive)$/i;

/** A table of links: `from,to,delay_ms`, and optionally more. */
export const csv: TopologyFormat = {
  recognises({ path, text }) {
    try {
      return findEnds(path, text).isLinkTable;
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  },

  read(source, draft, chosen = {}) {
    source.limitRows();
    const note = (line: string): void => draft.remarkOnText(line);
    const columns = wantedColumns(source.path, source.text, chosen);
    const { table, rows } = readTable(source.path, source.text, { columns, note });
    source.line = table.layout.line;
    checkOtherColumns(table, chosen, source, draft);
    noteChosenColumns(table, draft);
    const length = lengthColumn(table, chosen.length !== undefined, source, draft);
    const statusPlace = table.layout.isHeader ? table.layout.cells.map(headingKey).indexOf("status") : -1;
    const delay = quantityColumn(table, "delay", TIME_UNITS, source, () => {
      draft.assume("delay", "read delays without a unit as ms");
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
      const status = row.cells[statusPlace] ?? "";
      if (OUT_OF_SERVICE.test(status)) draft.remark(`kept the links whose status is ${show(status.toLowerCase())}`);
      const queue = table.number(row, "queue");
      draft.link(from, to, {
        delayNs: delay(row),
        weight: table.number(row, "weight"),
        bitsPerSecond: bandwidth(row),
        queue: queue === undefined ? undefined : source.packets(String(queue)),
        lengthKm: length(row),
        loss: lossIn(table, row, source, draft),
      });
    }
  },
};

/** A column that was meant to be read must not pass for an extra one: every link would get a default instead. */
function checkOtherColumns(table: Table<Key>, chosen: LinkColumns, source: Source, draft: Draft): void {
  for (const heading of table.otherHeadings()) {
    for (const key of ["delay", "weight", "bandwidth"] as const) {
      const isNear = suggest(headingKey(heading), [key, headingKey(HEADINGS[key][0]!)]).startsWith("Did");
      if (table.has(key) || chosen[key] || !(isNear || headingKey(heading).includes(key))) continue;
      const remedy = `name it ${HEADINGS[key][0]} or set columns.${key} to it; if not, set columns.${key} to none`;
      source.fail(`unknown column ${show(heading)}. If it holds the ${key}, ${remedy}.`);
    }
    draft.ignore("column", heading);
  }
}

/** A column that the scenario picks may have any heading, or none, and so mean something else than it is taken for. */
function noteChosenColumns(table: Table<Key>, draft: Draft): void {
  if (table.layout.isGuess) draft.remark("found no header, and read the first row as a link");
  if (/rtt|round/i.test(table.heading("delay"))) draft.remark(`read ${show(table.heading("delay"))} as one-way delay`);
}

/** A fraction, as in a scenario, unless the cell or the heading says percent. */
function lossIn(table: Table<Key>, row: Row, source: Source, draft: Draft): number | undefined {
  const text = table.text(row, "loss");
  if (text === "") return undefined;
  if (text.endsWith("%")) return source.loss(text.replace(",", "."), "percent");
  const isPercent = /%|pct|percent/i.test(table.heading("loss"));
  const loss = source.loss(table.digits(row, "loss")!, isPercent ? "percent" : "fraction");
  if (!isPercent && loss > 0) draft.assume("loss", "read losses without % as fractions of 1");
  return loss;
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
  if (/Bps|B\/s/.test(heading)) source.fail(`${show(heading)} would count bytes. Give bits, as in bandwidth_mbps.`);
  // The s of "delays" is no unit.
  const suffix = /^delays$/i.test(heading)
    ? ""
    : headingKey(heading).replace(/^(delay|latency|bandwidth|capacity|bw)/, "");
  const lastWord = heading
    .replace(/b(?:it)?\/s/i, "bps")
    .split(/\P{L}/u)
    .findLast(Boolean);
  const unitNamed = (word = ""): number | undefined =>
    Object.entries(units).find(([unit]) => headingKey(unit) === headingKey(word))?.[1];
  const headingUnit = unitNamed(suffix) ?? unitNamed(lastWord);

  return (row) => {
    const text = table.text(row, key);
    if (text === "") return undefined;
    const quantity = splitQuantity(text, table.layout.separator, source);
    if (quantity) return source.quantity(quantity.join(""), units, `the ${key}`);
    return Math.round(table.number(row, key)! * (headingUnit ?? otherwise()));
  };
}
