import { InputError, KeyError } from "../../../shared/base/errors.js";
import {
  type LinkColumns,
  type LinkOverrides,
  TOPOLOGY_FORMATS,
  type TopologyFormatName,
} from "../../../shared/scenario/topology.js";
import { couldBeEdgeList } from "./formats/edgelist.js";
import type { Head } from "./formats/format.js";
import { detectFormat, FORMATS, headOf } from "./formats/index.js";
import { Draft } from "./model/draft.js";
import { openSource } from "./model/source.js";

/** What a scenario says of a file. */
export interface Reading extends LinkOverrides {
  format?: TopologyFormatName | undefined;
  columns?: LinkColumns | undefined;
}

/** Reads a topology file of any format, as it is. */
export function readDraft(path: string, reading: Reading = {}): { format: TopologyFormatName; draft: Draft } {
  const assumptions: string[] = [];
  const source = openSource(path, (line) => assumptions.push(line));
  if (!/\S/.test(source.text)) throw new InputError(`${path}: this file is empty. Check that it was saved in full.`);

  const format = reading.format ?? formatOf(headOf(path, source.text), reading);
  if (format === undefined) {
    const remedy = `If it is a table, give it the header from,to,delay_ms, or name its headings under columns. Otherwise set format to one of ${TOPOLOGY_FORMATS.join(", ")}.`;
    return source.fail(`cannot tell the format of this topology. ${remedy}`);
  }
  if (reading.columns && format !== "csv") {
    throw new KeyError(["columns"], `only a table has columns, and this file is ${format}. Remove columns.`);
  }
  const draft = new Draft(source, reading);
  for (const line of assumptions) draft.remarkOnText(line);
  FORMATS[format].read(source, draft, reading.columns);
  if (draft.routers.length === 0) source.fail(`found no routers in this file, read as ${format}.`);
  draft.settlePlaces();
  return { format, draft };
}

/** The file is known to be a map, so what could also be a trace is taken for one. */
function formatOf(head: Head, { columns }: Reading): TopologyFormatName | undefined {
  const detected = detectFormat(head);
  if (detected !== undefined && detected !== "edgelist") return detected;
  // The table's reader says best what a table lacks.
  if (columns || /\.[ct]sv(\.(gz|bz2|xz|zst))?$/i.test(head.path)) return detected && !columns ? detected : "csv";
  return couldBeEdgeList(head) ? "edgelist" : undefined;
}

/** The one line that tells what was merged, dropped or assumed in a file; none if nothing was. */
export function noteOn(name: string, clauses: readonly string[]): string[] {
  return clauses.length === 0 ? [] : [`${name}: ${clauses.join("; ")}.`];
}
