export type DecimalMark = "." | ",";

const PLAIN = /^-?\d+(?:\.\d+)?$/;
const MAX_CHARACTERS = 100;
const MAX_EXPONENT = 99;

/** A number with this decimal mark. Its thousands may be set off by the other mark, spaces or apostrophes. */
const spelling = (decimal: string, thousands: string): RegExp =>
  new RegExp(
    `^([+-]?)(?=[${decimal}]?\\d)(\\d*|[1-9]\\d{0,2}(?:[${thousands} '’]\\d{3})+)(?:[${decimal}](\\d*))?(?:e([+-]?\\d+))?$`,
    "i",
  );
const SPELLINGS = { ".": spelling(".", ","), ",": spelling(",", ".") };

/**
 * The number that the text is if `mark` is its decimal mark, as plain digits such as `-1234.5`.
 * It stays text, as a time in nanoseconds has more digits than a double.
 */
export function plainDigits(text: string, mark: DecimalMark): string | undefined {
  if (text.length > MAX_CHARACTERS) return undefined;
  if (mark === "." && PLAIN.test(text)) return text;
  // NFKC turns no-break spaces into spaces, and full-width digits into ASCII. It would also turn 10² into 102.
  const ascii = text.replace(/[\u00a0\u2009\u202f\uff0b-\uff19]/g, (letter) => letter.normalize("NFKC"));
  const match = SPELLINGS[mark].exec(ascii.replace("−", "-"));
  if (!match) return undefined;
  const [, sign, grouped = "", fraction = "", power] = match;
  const whole = grouped.replace(/\D/g, "");
  const exponent = Number(power ?? 0);
  if (Math.abs(exponent) > MAX_EXPONENT || (power && whole !== grouped)) return undefined;
  const point = whole.length + exponent;
  const digits = "0".repeat(Math.max(0, -point)) + (whole + fraction).padEnd(point, "0");
  const [before, after] = [digits.slice(0, Math.max(0, point)), digits.slice(Math.max(0, point))];
  return `${sign === "-" ? "-" : ""}${before || "0"}${after && `.${after}`}`;
}

/** The decimal marks that a column's cells prove: `0,5` and `1.234.567` prove the comma, `1,234` proves nothing. */
export function provenMarks(cells: readonly string[]): DecimalMark[] {
  const proves = (mark: DecimalMark, other: DecimalMark): boolean =>
    cells.some((cell) => plainDigits(cell, other) === undefined && plainDigits(cell, mark) !== undefined);
  return [...(proves(".", ",") ? (["."] as const) : []), ...(proves(",", ".") ? ([","] as const) : [])];
}

/** A few digits and nothing else, as most cells of a long table are; or else -1. */
export function wholeNumber(text: string): number {
  if (text === "" || text.length > 15) return -1;
  let value = 0;
  for (let at = 0; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 48;
    if (digit < 0 || digit > 9) return -1;
    value = 10 * value + digit;
  }
  return value;
}
