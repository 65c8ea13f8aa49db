import { formatCount } from "../../../../shared/base/units.js";
import { isMapping, show } from "../../../../shared/scenario/fields.js";
import { MAX_LINKS } from "../../../../shared/scenario/topology.js";
import { countLineEnds } from "../../text/encoding.js";
import type { Source } from "../model/source.js";
import { MAX_DEPTH } from "./format.js";

/** The parser holds them all at once. */
const MAX_VALUES = 4 * MAX_LINKS;
/** One object after another, with no comma: JSON lines. */
const SECOND_DOCUMENT = /\}[ \t]*\n\s*\{/;

/** Hears of each list or mapping as it opens. The file's own has depth 1, and `key` is the top-level key it lies under. */
type Opening = (depth: number, key: string) => void;

/** Whether a file that begins with `head` is one JSON mapping. */
export function isJsonMapping(head: string): boolean {
  return /^\s*\{/.test(head) && !SECOND_DOCUMENT.test(head);
}

/** Parses a file that must be a mapping `of` something. While `onOpening` is called, the source has that line. */
export function readJson(source: Source, of: string, onOpening: Opening): Record<string, unknown> {
  survey(source, onOpening);
  let value: unknown;
  try {
    value = JSON.parse(source.text);
  } catch (error) {
    const { message } = error as SyntaxError;
    const position = /at position (\d+)/.exec(message)?.[1];
    source.line = 1 + countLineEnds(source.text.slice(0, Number(position ?? 0)));
    source.fail(`this is not well-formed JSON: ${message.replace(/ in JSON at position.*/, "").replace(/\s+/g, " ")}.`);
  }
  source.line = 1;
  return isMapping(value) ? value : source.fail(`expected a mapping ${of}, found ${show(value)}.`);
}

/** Holds the file to the limits before it is parsed. */
function survey(source: Source, onOpening: Opening): void {
  const { text } = source;
  let [depth, values, key] = [0, 0, ""];
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === "\n") source.line++;
    else if (character === '"') {
      const start = ++at;
      while (at < text.length && text[at] !== '"') at += text[at] === "\\" ? 2 : 1;
      if (depth === 1) key = text.slice(start, at);
    } else if (character === "}" || character === "]") depth--;
    else if (character === "{" || character === "[" || character === ",") {
      if (++values > MAX_VALUES) source.fail(`a JSON file may have at most ${formatCount(MAX_VALUES)} values.`);
      if (character === ",") continue;
      if (++depth > MAX_DEPTH) source.fail(`values may be nested at most ${MAX_DEPTH} deep.`);
      onOpening(depth, key);
    }
  }
}

/** Whether a value is a list of two numbers, as a position is. */
export function isPair(value: unknown): value is [number, number] {
  return Array.isArray(value) && value.length === 2 && value.every(Number.isFinite);
}
