import { InputError } from "../../../shared/base/errors.js";
import { TOPOLOGY_FORMATS, type TopologyFormatName } from "../../../shared/scenario/topology.js";
import { detectFormat, FORMATS } from "./formats/index.js";
import { Draft } from "./model/draft.js";
import { openSource } from "./model/source.js";

/** Reads a topology file of any format, as it is. */
export function readDraft(path: string, given?: TopologyFormatName): { format: TopologyFormatName; draft: Draft } {
  const assumptions: string[] = [];
  const source = openSource(path, (line) => assumptions.push(line));
  if (!/\S/.test(source.text)) throw new InputError(`${path}: this file is empty. Check that it was saved in full.`);

  // The table's reader says best what a table lacks.
  const format = given ?? detectFormat(path, source.text) ?? (/\.[ct]sv(\.gz)?$/i.test(path) ? "csv" : undefined);
  if (format === undefined) {
    const remedy = `A table needs the header from,to,delay_ms; or set format to one of ${TOPOLOGY_FORMATS.join(", ")}.`;
    return source.fail(`cannot tell the format of this topology. ${remedy}`);
  }
  const draft = new Draft(source);
  for (const line of assumptions) draft.remarkOnText(line);
  FORMATS[format].read(source, draft);
  if (draft.routers.length === 0) source.fail(`found no routers in this file, read as ${format}.`);
  return { format, draft };
}

/** The one line that tells what was merged, dropped or assumed in a file; none if nothing was. */
export function noteOn(name: string, clauses: readonly string[]): string[] {
  return clauses.length === 0 ? [] : [`${name}: ${clauses.join("; ")}.`];
}
