import { createRequire } from "node:module";
import { buffer } from "node:stream/consumers";
import PdfDocument from "pdfkit";
import drawSvg from "svg-to-pdfkit";

const require = createRequire(import.meta.url);

/** The letters of these texts for which the font would draw a box. */
function lackingLetters(texts: readonly string[]): string[] {
  const font: { hasGlyphForCodePoint(codePoint: number): boolean } = require("fontkit").openSync(
    fontFile(false, false),
  );
  return [...new Set(texts.join(""))].filter(
    (letter) => /\S/.test(letter) && !font.hasGlyphForCodePoint(letter.codePointAt(0)!),
  );
}

function fontFile(isBold: boolean, isItalic: boolean): string {
  const style = `${isBold ? "700Bold" : "400Regular"}${isItalic ? "_Italic" : ""}`;
  return require.resolve(`@expo-google-fonts/arimo/${style}/Arimo_${style}.ttf`);
}

/**
 * One page of this size in points, with vectors and text. Its font is embedded, which publishers ask for. The same
 * drawing gives the same bytes.
 */
export function pdfOf(
  svg: string,
  title: string,
  width: number,
  height: number,
  note: (line: string) => void,
): Promise<Buffer> {
  const texts = [...svg.matchAll(/<(?:text|tspan)\b[^>]*>([^<]*)/g)].map(([, text]) => text!);
  const lacking = lackingLetters(texts);
  if (lacking.length > 0) {
    const text = texts.find((each) => each.includes(lacking[0]!));
    note(
      `The PDF's font lacks the letters ${lacking.join(" ")}, so "${text}" has boxes. Reword it, as with --label or --title, or use the SVG.`,
    );
  }
  const info = { Title: title, Creator: "Cachefed", CreationDate: new Date(0) };
  const document = new PdfDocument({ size: [width, height], margin: 0, font: fontFile(false, false), info });
  drawSvg(document, svg, 0, 0, {
    ...{ width, height },
    fontCallback(family, isBold, isItalic) {
      if (!/helvetica|arial|arimo|sans/i.test(family))
        note(`The PDF has Arimo, which is like Arial, in place of ${family}.`);
      return fontFile(isBold, isItalic);
    },
    imageCallback: () => "",
    warningCallback: (warning) => note(`The PDF may differ from the SVG: ${warning}`),
  });
  document.end();
  return buffer(document);
}
