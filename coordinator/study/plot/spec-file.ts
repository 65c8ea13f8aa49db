import { realpathSync } from "node:fs";
import { dirname, extname, isAbsolute, join, relative, sep } from "node:path";
import { InputError, messageOf, nearestTo, suggest } from "../../../shared/base/errors.js";
import { isMapping, show } from "../../../shared/scenario/fields.js";
import { countLineEnds } from "../../input/text/encoding.js";
import { readError } from "../../input/text/file-errors.js";
import { readText } from "../../input/text/text.js";
import type { Spec } from "../chart/spec.js";
import { readData } from "./data-file.js";

type Note = (line: string) => void;

/** Below these, keys are the user's own names and not Vega-Lite's. */
const FREE_KEYS = ["values", "datasets", "usermeta", "parse", "style", "params"];

const MARKS =
  "arc area bar boxplot circle errorband errorbar geoshape image line point rect rule square text tick trail".split(
    " ",
  );

/** Each mapping of a specification, with the key that it stands under. */
function* mappingsIn(value: unknown, key = ""): Generator<[string, Spec]> {
  if (Array.isArray(value)) for (const item of value) yield* mappingsIn(item, key);
  if (!isMapping(value)) return;
  yield [key, value];
  for (const [inner, item] of Object.entries(value)) if (!FREE_KEYS.includes(inner)) yield* mappingsIn(item, inner);
}

function parsed(path: string, text: string): Spec {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    const position = /position (\d+)/.exec(messageOf(error))?.[1];
    const line = position === undefined ? "" : `:${countLineEnds(text.slice(0, Number(position))) + 1}`;
    const problem = messageOf(error)
      .replace(/( in JSON)? at position.*/s, "")
      .replace(/\s+/g, " ");
    throw new InputError(`${path}${line}: is not JSON: ${problem}. Check its commas, quotes and brackets.`);
  }
  const views = ["mark", "layer", "facet", "repeat", "concat", "hconcat", "vconcat"];
  if (isMapping(value) && views.some((key) => key in value)) return value;
  throw new InputError(
    `${path} is no Vega-Lite specification: it has no mark, layer or facet. Name a .vl.json file, or a sweep's folder.`,
  );
}

/** The file that a specification names, if it lies in the specification's folder or below. */
function dataPath(specPath: string, url: unknown): string {
  const folder = dirname(specPath);
  const outside = new InputError(
    `${specPath}: the data ${show(url)} is no file in this folder, and nothing else is loaded. Copy the data here, and give the file's name.`,
  );
  const isOutside = (from: string, to: string): boolean =>
    relative(from, to).split(sep)[0] === ".." || isAbsolute(relative(from, to));
  if (typeof url !== "string" || /^([a-z][a-z\d+.-]*:|[\\/])/i.test(url)) throw outside;
  const path = join(folder, url);
  if (isOutside(folder, path)) throw outside;
  let real: string;
  try {
    real = realpathSync(path);
  } catch (error) {
    throw readError(path, error);
  }
  if (isOutside(realpathSync(folder), real)) throw outside;
  return path;
}

/** Puts a file's contents in place of its name. */
function inline(specPath: string, data: Spec, note: Note): void {
  const path = dataPath(specPath, data.url);
  const text = readText(path, { note });
  const format = { type: extname(path).slice(1).toLowerCase(), ...(isMapping(data.format) && data.format) } as Spec;
  const types = isMapping(format.parse) ? format.parse : undefined;
  delete data.url;
  if (format.type === "csv" && types && Object.values(types).every((type) => type === "number" || type === "string")) {
    data.values = readData(path, text, types, note);
    delete data.format;
  } else Object.assign(data, { values: text, format });
}

/** Vega-Lite draws nothing for a column that is not there, or for a series that a scale does not list, and says nothing. */
function checkFields(path: string, spec: Spec): void {
  const mappings = [...mappingsIn(spec)];
  const sources = mappings.filter(([key]) => key === "data").map(([, data]) => data.values);
  const isReshaped = mappings.some(
    ([key, step]) =>
      key === "transform" &&
      !["filter", "calculate", "window", "joinaggregate", "aggregate"].some((kind) => kind in step),
  );
  if (isReshaped || sources.length === 0 || !sources.every((rows) => Array.isArray(rows) && rows.every(isMapping)))
    return;
  const rows = sources.flat() as Spec[];
  const made = mappings.flatMap(([, { as }]) => (as ?? []) as string[]);
  const columns = [...new Set([...rows.flatMap(Object.keys), ...made])];
  const isFiltered = (field: string): boolean =>
    mappings.some(([, { filter }]) => filter !== undefined && JSON.stringify(filter).includes(field));
  for (const [channel, { field, scale }] of mappings) {
    if (typeof field !== "string" || /[.[]/.test(field)) continue;
    if (!columns.includes(field))
      throw new InputError(`${path}: ${channel}: the data have no column "${field}". ${suggest(field, columns)}`);
    const domain = isMapping(scale) ? scale.domain : undefined;
    if (
      !Array.isArray(domain) ||
      !domain.every((value) => typeof value === "string") ||
      isFiltered(field) ||
      made.includes(field)
    )
      continue;
    const stray = rows.find((row) => field in row && !domain.includes(String(row[field])));
    if (stray) {
      throw new InputError(
        `${path}: ${channel}: the data have the ${field} ${show(stray[field])}, which this scale's domain lacks. ` +
          "Give it the same name in the data and in every domain, or remove its rows.",
      );
    }
  }
}

/** Vega-Lite fails on an unknown mark without saying why. */
function checkMarks(path: string, spec: Spec): void {
  for (const [, { mark }] of mappingsIn({ ...spec, config: undefined })) {
    const type = isMapping(mark) ? mark.type : mark;
    if (type !== undefined && !MARKS.includes(type as string))
      throw new InputError(`${path}: Vega-Lite has no mark ${show(type)}. ${suggest(String(type), MARKS)}`);
  }
}

/** Vega-Lite passes over a key that it does not know. */
async function checkKeys(path: string, spec: Spec, note: Note): Promise<void> {
  const { VEGA_LITE_KEYS } = await import("./vega-lite-keys.js");
  const keys = new Set([...mappingsIn(spec)].flatMap(([, mapping]) => Object.keys(mapping)));
  for (const key of keys) {
    if (VEGA_LITE_KEYS.includes(key)) continue;
    const nearest = nearestTo(key, VEGA_LITE_KEYS);
    note(`${path}: Vega-Lite has no key "${key}", so it is ignored.${nearest ? ` Did you mean "${nearest}"?` : ""}`);
  }
}

/** A specification that someone may have edited, with its data inside it. */
export async function readSpec(path: string, note: Note): Promise<Spec> {
  const spec = parsed(path, readText(path, { note }).normalize());
  checkMarks(path, spec);
  await checkKeys(path, spec, note);
  for (const [key, mapping] of mappingsIn(spec)) if (key === "data" && "url" in mapping) inline(path, mapping, note);
  checkFields(path, spec);
  return spec;
}
