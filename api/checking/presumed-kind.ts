import { likelyEnds } from "../../coordinator/input/topology/formats/csv-columns.js";
import { couldBeEdgeList } from "../../coordinator/input/topology/formats/edgelist.js";
import type { Head } from "../../coordinator/input/topology/formats/format.js";
import { readHead } from "../../coordinator/input/topology/inspect.js";
import { inspectTrace, type TraceSummary } from "../../coordinator/input/trace/inspect.js";
import { InputError } from "../../shared/base/errors.js";
import { show } from "../../shared/scenario/fields.js";

const LINES_JUDGED = 200;
const CHARACTERS_JUDGED = 500;
/** A few titles are as long as a sentence, or end as a statement does. */
const MAX_ODD_SHARE = 0.2;

/** How the reader of requests refuses a table in which it finds none. */
const LACKS_OBJECT = /column "object"|is a header/;
const TABLE_HINT = "If it is a table of links, name their ends, as in --set columns.from=1 --set columns.to=2.";

/** The marks of code, settings, figures and prose, which names seldom have. */
const NOT_A_NAME = [
  /\s(?:--?[a-z]|&&|\|\|)|\$[({]/,
  /[{;:,([]$/,
  /^(?:[}\])]|\/\*|\/\/\s|[-*%]\s|\*\w+(?:\s+\d+)?$|\[[^\]]*\]$|---)/,
  /\s(?:=|:=|--|<?-+>)\s|^[a-z_][\w.]*(?::\s|=[^&]*$)|^\w+\(.*\)$/,
  /(?:^|\s)[\d.]+\s+[\d.]+(?:\s|$)/,
  /^(?:\S+\s+){9}|^(?:\S+\s+){4}.*[a-z]\.$/,
];

/**
 * Describes a file that is no known map, and that nobody has said to be a trace.
 * Any text would pass for a list of names, and an edge list for a table of requests.
 */
export async function inspectPresumedTrace(path: string): Promise<TraceSummary> {
  const head = await readHead(path);
  if (head) checkNotLinks(head);
  const hint = head && couldBeEdgeList(head) && "Each line could also be a link: for a map, give --format edgelist.";
  const summary = await inspectTrace(path).catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
    const advice = hint || (LACKS_OBJECT.test(error.message) && TABLE_HINT);
    throw advice ? new InputError(`${error.message} ${advice}`) : error;
  });
  if (head && summary.format === "names") checkNames(head);
  return hint ? { ...summary, notes: [...summary.notes, `${path}: read as a trace. ${hint}`] } : summary;
}

/** A table of links often has an `id` or a `label`, which would pass for the object of a request. */
function checkNotLinks({ path, text, lines }: Head): void {
  const ends = lines.length > 1 && !lines[0]!.startsWith("{") && likelyEnds(path, text);
  if (!ends) return;
  const [from, to] = ends.map((heading) => (/^[\w.-]+$/.test(heading) ? heading : JSON.stringify(heading)));
  const asMap = `If these are its routers, give --set columns.from=${from} --set columns.to=${to}`;
  const problem = `this looks like a table of links, from ${show(ends[0])} to ${show(ends[1])}`;
  throw new InputError(`${path}: ${problem}. ${asMap}. If it is a trace, give --format csv.`);
}

function checkNames({ path, text }: Head): void {
  const lines = text
    .split("\n")
    .map((line) => line.trim().slice(0, CHARACTERS_JUDGED))
    .filter((line) => line !== "" && !line.startsWith("#"))
    .slice(0, LINES_JUDGED);
  const odd = lines.filter((line) => NOT_A_NAME.some((mark) => mark.test(line)));
  if (odd.length <= MAX_ODD_SHARE * lines.length) return;
  const problem = `this is no map or trace of a known format, and ${show(odd[0])} does not look like a name`;
  throw new InputError(`${path}: ${problem}. If each line does name an object, give --format names.`);
}
