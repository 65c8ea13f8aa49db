// Settles which column of a table has which role.

import { KeyError } from "../../../shared/base/errors.js";
import { show } from "../../../shared/scenario/fields.js";
import { ROLES } from "../../../shared/scenario/trace.js";
import { placeColumns } from "../text/columns.js";
import { headingKey } from "../text/layout.js";
import { type Row, Table } from "../text/table.js";
import { guessColumns } from "./model/guesses.js";
import { type ColumnMapping, type TableColumn, wantedColumns } from "./model/headings.js";
import type { TraceFile, TraceRows, TraceSource } from "./model/source.js";
import type { Responses } from "./responses.js";

const MOST_HEADINGS_LISTED = 8;
const REQUEST_LINE = /^([A-Z][A-Z_-]*) (\S.*?)(?: HTTP\/[\d.]+)?$/;
/** The columns into which a request line is split. */
const [TARGET, METHOD] = ["request target", "method"];

export interface Columns {
  table: Table<TableColumn>;
  /** Those that make an object's name, if it is not a host, a path and a query. */
  ofName: TableColumn[];
  /** Whether the user or the format has said where it is. */
  isChosen(column: TableColumn): boolean;
  /** Must be given each row before it is read. */
  complete(row: Row): void;
}

/** The user's choice of a column comes first, then the format's, then its heading. */
export function columnsOf(file: TraceFile, rows: TraceRows): Columns {
  const { path, options } = file;
  const { format, sample } = rows;
  const chosen = choicesOf(file, rows);
  const headings = rows.layout.isHeader ? rows.layout.cells : [];
  const mapping: ColumnMapping = { ...guessColumns(headings, sample, chosen), ...chosen };
  const { layout, complete, derived } = splitRequestLines(path, rows, mapping);
  Object.assign(mapping, derived);
  for (const row of sample) complete(row);

  const ofName = [mapping.object ?? []].flat().map((choice, place): TableColumn => {
    const key = place === 0 ? "object" : (`object${place + 1}` as const);
    mapping[key] = choice;
    return key;
  });
  if (mapping.path !== undefined && mapping.path !== "none") mapping.object = mapping.path;
  delete mapping.path;
  if (rows.isLog && format !== "json-lines" && mapping.object === undefined && options.logFormat !== undefined) {
    const remedy =
      "It needs the request line or the path. If another field names the object, set columns.object to it.";
    throw new KeyError(["logFormat"], `has no field that names what was asked for. ${remedy}`);
  }
  // A format that knows its fields leaves no role to be found by a heading.
  if (format === "access-log" || format === "squid-log")
    for (const role of ROLES) if (role !== "path") mapping[role] ??= "none";
  const columns = wantedColumns(mapping);
  const reading = {
    columns,
    decimalMark: options.decimal && (options.decimal === "comma" ? ("," as const) : ("." as const)),
    decimalRemedy: "set decimal: point or decimal: comma",
  };
  const table = new Table(path, layout, sample, placeColumns(path, layout, columns), reading);
  const isChosen = (column: TableColumn): boolean =>
    chosen[column] !== undefined ||
    column in derived ||
    (column === "object" && (chosen.path ?? chosen.request) !== undefined);
  return { table, ofName, isChosen, complete };
}

function choicesOf({ path, options }: TraceFile, { format, columns: known }: TraceRows): ColumnMapping {
  const defined = (mapping: ColumnMapping = {}): ColumnMapping =>
    Object.fromEntries(Object.entries(mapping).filter(([, choice]) => choice !== undefined));
  const [own, ofFormat] = [defined(options.columns), defined(known)];
  const [chosen] = Object.entries(own).find(([, choice]) => choice !== "none") ?? [];
  if (chosen && format === "names") {
    const remedy = "A column can only be set to none here. If the file is a table, set format: csv.";
    throw new KeyError(["columns", chosen], `${path} is a list of names, which has no columns to choose. ${remedy}`);
  }
  const has = (role: TableColumn): boolean => own[role] !== undefined && own[role] !== "none";
  if (has("object") && has("path"))
    throw new KeyError(["columns", "path"], "cannot go with object, which is the whole name. Remove one.");
  // What the user says of the name, the size or the time replaces all that the format says of it.
  if (has("object")) for (const role of ["host", "path", "query"] as const) delete ofFormat[role];
  if (has("path") || has("request")) for (const role of ["object", "path"] as const) delete ofFormat[role];
  if (own.size !== undefined) for (const role of ["length", "objectSize"] as const) delete ofFormat[role];
  if (own.client !== undefined) ofFormat.forwarded = "none";
  return { ...ofFormat, ...own };
}

/** Gives a request line's target and method columns of their own. They have the roles that no other column has. */
function splitRequestLines(
  path: string,
  { layout }: TraceRows,
  mapping: ColumnMapping,
): Pick<Columns, "complete"> & { layout: TraceRows["layout"]; derived: ColumnMapping } {
  const { request } = wantedColumns({ request: mapping.request });
  const from = request && placeColumns(path, layout, { request }).request;
  if (from === undefined) return { layout, complete() {}, derived: {} };
  const cells = [...layout.cells];
  const hasMethods =
    !cells.includes(TARGET) && (mapping.method !== undefined || cells.some((each) => /method$/i.test(each)));
  const placeOf = (heading: string): number =>
    cells.includes(heading) ? cells.indexOf(heading) : cells.push(heading) - 1;
  const [target, method] = [placeOf(TARGET), hasMethods ? undefined : placeOf(METHOD)];
  return {
    layout: { ...layout, cells },
    complete({ cells }) {
      const parts = REQUEST_LINE.exec(cells[from] ?? "");
      cells[target] = parts?.[2] ?? "";
      if (method !== undefined) cells[method] = parts?.[1] ?? "";
    },
    derived: {
      ...(mapping.object === undefined && (mapping.path ?? "none") === "none" && { path: target + 1 }),
      ...(method !== undefined && mapping.method === undefined && { method: method + 1 }),
    },
  };
}

/** Says which columns were taken under another name, and which were passed over although something is lacking. */
export function describeColumns(
  { path, options, note }: TraceFile,
  { table, isChosen, ofName }: Columns,
  { hasMethods, hasStatuses }: Responses,
  absent: readonly string[] = [],
): Pick<TraceSource, "columns" | "unusedColumns"> {
  const columns: TraceSource["columns"] = {};
  const taken: string[] = [];
  const unused = table.otherHeadings();
  for (const name of ROLES) {
    const key = name === "time" && !table.has(name) ? "date" : name;
    if (!table.has(key) || absent.includes(table.heading(key))) continue;
    if ((name === "method" && !hasMethods) || (name === "status" && !hasStatuses)) {
      unused.push(table.heading(key));
      continue;
    }
    const keys: TableColumn[] = name === "object" && ofName.length > 0 ? ofName : [key];
    columns[name] = keys.map((each) => table.heading(each) || `column ${table.placeOf(each)! + 1}`).join(", ");
    const changesResults = !["cacheControl", "ttl", "verdict"].includes(name);
    if (!isChosen(name) && changesResults && headingKey(columns[name]) !== headingKey(name))
      taken.push(`${show(columns[name])} as the ${name}`);
  }
  const lacksOne = (["time", "router", "size"] as const).some((name) => !columns[name] && !options.columns?.[name]);
  const isLaidOut = isChosen("object") && options.columns?.object === undefined;
  const others = lacksOne && !isLaidOut ? table.otherHeadings() : [];
  const listed = others.slice(0, MOST_HEADINGS_LISTED).map(show).join(", ");
  const deeds = [
    ...(taken.length > 0 ? [`took ${taken.join(", ")}`] : []),
    ...(others.length > 0 ? [`did not use ${listed}${others.length > MOST_HEADINGS_LISTED ? " and more" : ""}`] : []),
  ];
  if (deeds.length > 0) note(`${path}: ${deeds.join("; ")}. Set columns to change that.`);
  const unheaded = table.layout.isHeader ? [] : table.otherPlaces().map((place) => `column ${place + 1}`);
  return { columns, unusedColumns: [...unused, ...unheaded].filter((heading) => !absent.includes(heading)) };
}
