import { MAX_SIZE_BYTES, show } from "../../../shared/scenario/fields.js";
import { lineError } from "../text/file-errors.js";
import { headingKey } from "../text/layout.js";
import { type Row, streamTable, type Table } from "../text/table.js";
import { sizeUnitBytes, type TableColumn, wantedColumns } from "./headings.js";
import { NO_SIZE, type TraceFile, type TraceRequest, type TraceSource } from "./source.js";
import { readTimeColumn } from "./time-column.js";

const COLUMNS = ["time", "router", "object", "size", "client"] as const;
const MOST_HEADINGS_LISTED = 8;
const SPREADSHEET_ERROR = /^#(?:N\/A|(?:REF|VALUE|NUM|NULL|DIV\/0)!|NAME\?|#{4,})$/;

/** A trace that is a delimited table. */
export function readTableTrace(file: TraceFile): TraceSource {
  const { path, stream, options, note } = file;
  const { table, batches } = streamTable(path, stream, {
    columns: wantedColumns(options.columns),
    header: options.header,
    decimalMark: options.decimal && (options.decimal === "comma" ? "," : "."),
    decimalRemedy: "set decimal: point or decimal: comma",
    note,
  });
  if (table.layout.isGuess) {
    const problem = `cannot tell whether ${table.layout.cells.slice(0, 5).map(show).join(", ")} is a header.`;
    throw lineError(path, table.layout.line, `${problem} Set header: true or header: false.`);
  }
  const columns = describeColumns(file, table);
  const times = file.wantsTimes && columns.time ? readTimeColumn(file, table) : undefined;
  const unitBytes = sizeUnitBytes(table.heading("size"));

  function* requests(rows: Row[]): Generator<TraceRequest> {
    for (const row of rows) {
      const time = times?.read(row);
      const object = table.text(row, "object");
      const router = table.text(row, "router");
      if (object === "") throw table.error(row, "this row names no object. Fill it in, or remove the row.");
      if (object[0] === "#" && SPREADSHEET_ERROR.test(object)) {
        throw table.error(row, `the object ${show(object)} is a spreadsheet's error. Mend it, or remove the row.`);
      }
      if (router === "" && columns.router) {
        throw table.error(row, "this row names no router. Fill it in, or set columns: { router: none }.");
      }
      const sizeBytes = readSize(table, row, unitBytes);
      yield { line: row.line, object, router, client: table.text(row, "client"), time, sizeBytes };
    }
  }
  async function* requestBatches(): TraceSource["batches"] {
    for await (const rows of batches) yield requests(rows);
  }
  const format = table.layout.separator === "\t" && table.layout.cells.length > 1 ? "tsv" : "csv";
  return { format, columns, times: times?.kind, batches: requestBatches() };
}

function readSize(table: Table<TableColumn>, row: Row, unitBytes: number): number {
  const text = table.text(row, "size");
  if (text === "" || text === "-") return NO_SIZE;
  const size = table.number(row, "size")! * unitBytes;
  // A fraction of a byte betrays another unit, or thousands set off by a point.
  if (size < 0 || size > MAX_SIZE_BYTES || (unitBytes === 1 && !Number.isInteger(size))) {
    const remedy = "Mend it, or set columns: { size: none }.";
    throw table.error(row, `expected a size in whole bytes, up to 1000 TB, found ${show(text)}. ${remedy}`);
  }
  return Math.round(size) || NO_SIZE;
}

/** Says which columns were taken under another name, and which were passed over although something is lacking. */
function describeColumns({ path, options, note }: TraceFile, table: Table<TableColumn>): TraceSource["columns"] {
  const columns: TraceSource["columns"] = {};
  const taken: string[] = [];
  for (const name of COLUMNS) {
    const key = name === "time" && !table.has(name) ? "date" : name;
    if (!table.has(key)) continue;
    const choice = options.columns?.[name];
    columns[name] = table.heading(key) || `column ${choice}`;
    if (choice === undefined && headingKey(columns[name]) !== name) taken.push(`${show(columns[name])} as the ${name}`);
  }
  const lacksOne = (["time", "router", "size"] as const).some((name) => !columns[name] && !options.columns?.[name]);
  const others = lacksOne ? table.otherHeadings() : [];
  const listed = others.slice(0, MOST_HEADINGS_LISTED).map(show).join(", ");
  const deeds = [
    ...(taken.length > 0 ? [`took ${taken.join(", ")}`] : []),
    ...(others.length > 0 ? [`did not use ${listed}${others.length > MOST_HEADINGS_LISTED ? " and more" : ""}`] : []),
  ];
  if (deeds.length > 0) note(`${path}: ${deeds.join("; ")}. Set columns to change that.`);
  return columns;
}
