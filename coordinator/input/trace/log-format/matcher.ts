// Turns a format line into the pattern of its entries. A server logs whatever it is sent, so no entry may take long to
// refuse: each field stops at the character that follows it, and those that cannot are few and short.
import { KeyError } from "../../../../shared/base/errors.js";
import { type Field, type Piece, PLAIN } from "./fields.js";

/** Up to a quote that no backslash escapes. */
const QUOTED = String.raw`[^"\\]*(?:\\.[^"\\]*)*`;
/** Text with blanks, between blanks, is found by trying each length. Any further such field must be one word. */
const MOST_LOOSE_TEXTS = 2;
const LOOSE_TEXT = ".{0,500}?";

export const escaped = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");

export const fieldsOf = (pieces: readonly Piece[]): Field[] => pieces.filter((piece) => typeof piece !== "string");

/** That of the first `count` pieces. It has a group for each field. */
export function patternOf(pieces: readonly Piece[], count = pieces.length): string {
  let looseTexts = 0;
  const parts = pieces.slice(0, count).map((piece, place) => {
    const next = pieces[place + 1];
    // Lines are trimmed, so an empty last field takes the blank before it away.
    if (typeof piece === "string")
      return place === pieces.length - 2 ? escaped(piece).replace(/\s$/, "(?:$&|$$)") : escaped(piece);
    const form = formOf(piece, next, () => ++looseTexts <= MOST_LOOSE_TEXTS);
    return piece.isPadded ? ` {0,40}(?! )(${form}) {0,40}?` : `(${form})`;
  });
  return parts.join("");
}

function formOf(field: Field, next: Piece | undefined, mayBeLoose: () => boolean): string {
  const after = typeof next === "object" ? next.start : next;
  if (typeof next === "object" && after === undefined && field.form === undefined) {
    const problem = `has nothing between ${field.heading} and ${next.heading}, so their values cannot be told apart.`;
    throw new KeyError(["logFormat"], `${problem} Write both as one field with any other name, such as $both.`);
  }
  const stop = after?.[0] ?? "";
  const withPlain = (form: string): string => form.replaceAll(PLAIN, `[^\\s${stop === "-" ? "\\-" : escaped(stop)}]`);
  if (field.form !== undefined) return withPlain(field.form);
  if (stop === '"') return QUOTED;
  // An IPv6 address before its port.
  if (stop === ":" && field.role === "client") return String.raw`[^\s"]{1,60}`;
  if (!field.isText) return withPlain(field.unquoted ?? `${PLAIN}*`);
  if (after === undefined) return ".*";
  const mark = /[\t[\]|"]/.exec(after)?.[0];
  if (mark) return `[^${escaped(mark)}]*`;
  return mayBeLoose() ? LOOSE_TEXT : withPlain(`${PLAIN}*`);
}
