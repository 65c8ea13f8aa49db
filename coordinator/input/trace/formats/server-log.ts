import { KeyError } from "../../../../shared/base/errors.js";
import { show } from "../../../../shared/scenario/fields.js";
import { isComment } from "../../text/rows.js";
import type { TextStream } from "../../text/text-stream.js";
import { nginxPieces, parseFormatLine } from "../log-format/dialects.js";
import type { Field } from "../log-format/fields.js";
import { KNOWN_LOGS, type KnownLog } from "../log-format/known-logs.js";
import { fieldsOf, patternOf } from "../log-format/matcher.js";
import type { ColumnMapping } from "../model/headings.js";
import type { TraceFile, TraceRows } from "../model/source.js";
import { type LineReader, rowsOfLines } from "./lines.js";

/** One form of a log's entries. `places` has the column of each of the pattern's groups. */
interface Form {
  pattern: RegExp;
  places: number[];
}

/** How a server writes its log. */
export interface LogLayout extends Pick<KnownLog, "name" | "format" | "example"> {
  columns: Field[];
  forms: Form[];
}

/** From the server's own format line. All of an entry must fit it. */
export function layoutOfFormatLine(line: string): LogLayout {
  const { server, pieces } = parseFormatLine(line);
  const columns = fieldsOf(pieces);
  if (columns.length === 0) {
    const examples = "nginx's log_format, Apache's LogFormat, Squid's logformat or varnishncsa's -F";
    const remedy = `Paste ${examples}. In a shell, put it in single quotes.`;
    throw new KeyError(["logFormat"], `has no field such as $request or %r. ${remedy}`);
  }
  const forms = [{ pattern: new RegExp(`^${patternOf(pieces)}$`, "s"), places: [...columns.keys()] }];
  return { name: "logFormat", format: server === "Squid" ? "squid-log" : "access-log", columns, forms };
}

/** Says how far a line that does not fit a format line does. */
export function whereItParts(format: string, line: string): string {
  const { pieces } = parseFormatLine(format);
  const groupsOf = (count: number): RegExp => new RegExp(`^${patternOf(pieces, count)}`, "s");
  let count = 0;
  while (count < pieces.length && groupsOf(count + 1).test(line)) count++;
  const [next, rest] = [pieces[count], line.replace(groupsOf(count), "")];
  const wanted = next === undefined ? "its end" : typeof next === "string" ? show(next) : next.heading;
  const last = fieldsOf(pieces.slice(0, count)).at(-1);
  const found = rest === "" ? "ends" : `has ${show(rest)}`;
  return `${last ? `After ${last.heading} the` : "The"} format has ${wanted}, where the first line ${found}.`;
}

function layoutOf({ name, format, example, lines, meanings, headings = {}, isPadded }: KnownLog): LogLayout {
  const columns: Field[] = Object.keys(headings).map((heading) => ({ heading }));
  const placeOf = (field: Field): number => {
    const variable = field.heading.slice(1);
    const heading = Object.keys(headings).find((each) => headings[each]!.split(" ").includes(variable)) ?? variable;
    const known = columns.findIndex((column) => column.heading === heading);
    const place = known < 0 ? columns.length : known;
    columns[place] = { ...field, heading };
    return place;
  };
  const forms = lines.map((line) => {
    const pieces = nginxPieces(line, meanings);
    const pattern = patternOf([...pieces, ""]);
    return {
      pattern: new RegExp(`^${isPadded ? pattern.replaceAll(") (", ") +(") : pattern}(?: +(.*))?$`, "s"),
      places: fieldsOf(pieces).map(placeOf),
    };
  });
  const rest = placeOf({ heading: "$rest" });
  return {
    name,
    format,
    example,
    columns,
    forms: forms.map(({ pattern, places }) => ({ pattern, places: [...places, rest] })),
  };
}

export const KNOWN_LAYOUTS = KNOWN_LOGS.map(layoutOf);

export function isEntryOf({ forms }: LogLayout, line: string): boolean {
  return forms.some(({ pattern }) => pattern.test(line));
}

/** A log with one entry to a line. `lines` are its first. */
export function readServerLog(
  { omissions, path }: TraceFile,
  stream: TextStream,
  layout: LogLayout,
  lines: string[],
): TraceRows {
  const { name, format, columns } = layout;
  // The form of most lines is tried first, which also settles what a line means that fits two.
  const usual = layout.forms.find(
    ({ pattern }) => 2 * lines.filter((line) => pattern.test(line)).length >= lines.length,
  );
  const forms = [...new Set([usual ?? layout.forms[0]!, ...layout.forms])].map((form) => ({
    ...form,
    isInOrder: form.places.every((place, group) => place === group),
  }));
  const blank = columns.map(() => "");
  const readEntry: LineReader = (text) => {
    if (isComment(text)) return undefined;
    for (const { pattern, places, isInOrder } of forms) {
      const entry = pattern.exec(text);
      if (entry === null) continue;
      if (isInOrder) {
        entry[places.length] ??= "";
        return entry.slice(1);
      }
      const cells = blank.slice();
      for (let group = 0; group < places.length; group++) cells[places[group]!] = entry[group + 1] ?? "";
      return cells;
    }
    return `expected a log entry ${layout.example ? `such as ${layout.example}` : `as in ${name}`}, found ${show(text)}.`;
  };
  const headings = columns.map(({ heading }) => heading);
  const rows = rowsOfLines(stream, headings, () => readEntry, omissions.oddLinesOf(path));
  // Not every form of a known log has every field.
  const isAbsent = (heading: string, place: number): boolean =>
    ["host", "port", "rest"].includes(heading) && rows.sample.every(({ cells }) => cells[place] === "");
  return {
    format,
    layoutName: name === "logFormat" ? undefined : name,
    ...rows,
    ...rolesOf(columns),
    absentColumns: headings.filter(isAbsent),
    isLog: true,
  };
}

function rolesOf(
  fields: readonly Field[],
): Pick<TraceRows, "columns" | "timeUnit" | "dateOrder" | "elapsedUnit" | "sizeOf"> {
  const best = (role: Field["role"]): Field | undefined =>
    fields.filter((field) => field.role === role).sort((a, b) => (a.rank ?? 0) - (b.rank ?? 0))[0];
  const columns: ColumnMapping = {};
  for (const { role } of fields) if (role) columns[role] = fields.indexOf(best(role)!) + 1;
  // The request line has the path and the query as the client sent them.
  if (columns.request) columns.path = columns.query = undefined;
  const time = best("time");
  if (!time?.isEnd) columns.elapsed = undefined;
  const { unit: timeUnit, dateOrder } = time ?? {};
  return { columns, timeUnit, dateOrder, elapsedUnit: best("elapsed")?.unit, sizeOf: best("size")?.sizeOf };
}
