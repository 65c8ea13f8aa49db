import helvetica from "pdfkit/standard-fonts/Helvetica";

export const INK = "#222222";
/** The three have the same widths, and so has Arimo, which a PDF embeds. */
export const FONT = "Helvetica, Arial, sans-serif";

const FIRST_LETTER = 32;
const ASCII_LETTERS = 95;

/** In the unit of the font's size. Beyond ASCII it is an estimate. */
export function textWidth(text: string, fontSize: number): number {
  let thousandths = 0;
  for (const letter of text) {
    const place = letter.codePointAt(0)! - FIRST_LETTER;
    const isWide = /[→…\p{Script=Han}\p{Script=Hangul}\u3040-\u30ff]/u.test(letter);
    thousandths += isWide ? 1000 : place >= 0 && place < ASCII_LETTERS ? helvetica.glyphWidths[place]! : 620;
  }
  return (thousandths * fontSize) / 1000;
}

/** The text, in several lines if one would be too wide. A clause or a bracket stays whole if it can. */
export function wrapped(text: string, fontSize: number, width: number): string | string[] {
  const fits = (line: string): boolean => textWidth(line, fontSize) <= width;
  const lines: string[] = [];
  for (const part of text.split(/(?<=,) | (?=\()/).flatMap((clause) => (fits(clause) ? clause : clause.split(" ")))) {
    if (lines.length > 0 && fits(`${lines.at(-1)} ${part}`)) lines[lines.length - 1] += ` ${part}`;
    else lines.push(part);
  }
  return lines.length > 1 ? lines : text;
}
