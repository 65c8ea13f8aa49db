import { constants } from "node:buffer";

/** A file's text, in pieces where one string might not hold it. */
export type Text = string | Iterable<string>;

const PIECE_LENGTH = 2 ** 20;

/** The same text, in pieces that are worth a write each. */
export function* piecesOf(text: Text): Generator<string> {
  let piece = "";
  for (const part of typeof text === "string" ? [text] : text) {
    piece += part;
    if (piece.length < PIECE_LENGTH) continue;
    yield piece;
    piece = "";
  }
  if (piece) yield piece;
}

/** JSON in which each router, link and point of a series takes one line. */
export function* jsonLines(value: object): Generator<string> {
  yield* linesOf(value, 0, "", "");
}

export function toJson(value: object): string {
  return [...jsonLines(value)].join("");
}

function* linesOf(item: unknown, depth: number, label: string, comma: string): Generator<string> {
  const indent = "  ".repeat(depth);
  if (fitsOneLine(item, depth)) {
    yield `${indent}${label}${JSON.stringify(item)}${comma}\n`;
    return;
  }
  const members = item as Record<string, unknown>;
  const isList = Array.isArray(item);
  const keys = Object.keys(members).filter((key) => members[key] !== undefined);
  yield `${indent}${label}${isList ? "[" : "{"}\n`;
  for (const [place, key] of keys.entries())
    yield* linesOf(
      members[key],
      depth + 1,
      isList ? "" : `${JSON.stringify(key)}: `,
      place + 1 < keys.length ? "," : "",
    );
  yield `${indent}${isList ? "]" : "}"}${comma}\n`;
}

function fitsOneLine(item: unknown, depth: number): boolean {
  if (typeof item !== "object" || item === null) return true;
  const values = Object.values(item);
  return values.length === 0 || (depth >= 2 && values.every((inner) => typeof inner !== "object"));
}

/** Reads JSON of any size. What is too long for one string must have been written by `jsonLines`. */
export function parseJson(bytes: Buffer, longestString: number = constants.MAX_STRING_LENGTH): unknown {
  if (bytes.length <= longestString) return JSON.parse(bytes.toString());
  const whole: unknown[] = [];
  const open: object[] = [whole];
  for (let start = 0, end = bytes.indexOf("\n"); end >= 0; start = end + 1, end = bytes.indexOf("\n", start)) {
    const line = bytes.toString("utf8", start, end).trimStart().replace(/,$/, "");
    if (line === "}" || line === "]") {
      open.pop();
      continue;
    }
    const closing = line.endsWith("{") ? "}" : line.endsWith("[") ? "]" : "";
    const parent = open.at(-1)!;
    const [key, value] = Array.isArray(parent)
      ? [parent.length, JSON.parse(line + closing)]
      : Object.entries(JSON.parse(`{${line}${closing}}`))[0]!;
    // An assignment would not do for the key __proto__.
    Object.defineProperty(parent, key, { value, enumerable: true, writable: true, configurable: true });
    if (closing) open.push(value);
  }
  return whole[0];
}
