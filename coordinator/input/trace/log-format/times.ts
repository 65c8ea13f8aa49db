// Times that a format line spells out, as strftime does.
import type { Field, Meaning, Piece } from "./fields.js";
import { escaped } from "./matcher.js";

const UNITS: Record<string, Meaning["unit"]> = { sec: "s", "%s": "s", msec: "ms", usec: "us" };
const SHORTHANDS: Record<string, string> = { F: "%Y-%m-%d", T: "%H:%M:%S", R: "%H:%M", D: "%m/%d/%y" };
const FORMS: Record<string, string> = {
  Y: String.raw`\d{4}`,
  e: String.raw`[ \d]\d`,
  z: String.raw`[+-]\d{4}`,
  ...Object.fromEntries([..."ymdHIMS"].map((letter) => [letter, String.raw`\d\d`])),
  ...Object.fromEntries([..."aAbBhpZ"].map((letter) => [letter, "[A-Za-z]{2,9}"])),
};

/** One without a date, such as a fraction or a zone, has no role unless it continues another. */
export function timeWrittenAs(format: string): Meaning {
  if (Object.hasOwn(UNITS, format)) return { role: "time", form: String.raw`\d+`, unit: UNITS[format] };
  if (/^[mu]sec_frac$/.test(format)) return { form: String.raw`\d{3,6}`, continuesTime: true };
  const full = format.replace(/%([FTRD])/g, (_, letter: string) => SHORTHANDS[letter]!);
  const form = full.replace(/%(.)|[^%]+/gs, (text, letter?: string) =>
    letter ? (FORMS[letter] ?? ".{1,40}?") : escaped(text),
  );
  if (!/%[Yyc]/.test(full)) return { form, continuesTime: true };
  const dateOrder = /^%[de].%m/.test(full) ? "day-first" : /^%m.%[de]/.test(full) ? "month-first" : undefined;
  return { role: "time", form, dateOrder };
}

/** Makes one field of a time that is written in parts, such as `%ts.%03tu`. */
export function joinTimes(pieces: readonly Piece[]): Piece[] {
  const joined: Piece[] = [];
  for (const piece of pieces) {
    const last = joined.at(-1);
    const between = typeof last === "string" && /^[ .,:T_]$/.test(last) ? last : "";
    const time = joined.at(between ? -2 : -1) as Field | undefined;
    const continues = typeof piece !== "string" && piece.continuesTime && time?.role === "time";
    // A number goes on only with its fraction.
    if (!continues || (time.unit !== undefined && between !== ".")) joined.push(piece);
    else {
      const form = `${time.form}${escaped(between)}${piece.form}`;
      joined.splice(between ? -2 : -1, 2, { ...time, heading: time.heading + between + piece.heading, form });
    }
  }
  return joined;
}
