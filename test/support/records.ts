import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { scratch } from "./scratch.js";
import { simulate } from "./simulate.js";

/** An embedded run with records: its results, and each kind as text and as rows. */
export async function recorded(scenario, record = { kinds: ["all"] }, options = {}) {
  const out = scratch();
  const results = await simulate(scenario, { out, record, report: false, ...options });
  const path = (kind) => join(out, "records", `${kind}.csv`);
  const text = (kind) => readFileSync(path(kind), "utf8");
  const cast = (cell) => (/^-?[\d.]+(e-?\d+)?$/.test(cell) ? Number(cell) : cell);
  const rows = (kind) => {
    const [header, ...lines] = parse(text(kind));
    return lines.map((cells) => Object.fromEntries(header.map((column, place) => [column, cast(cells[place])])));
  };
  return { results, out, path, text, rows };
}
