import { createRequire } from "node:module";
import { buffer } from "node:stream/consumers";
import PdfDocument from "pdfkit";
import drawSvg from "svg-to-pdfkit";

/** Arimo has letters for these. */
const BEYOND_FONT =
  /[^\p{Script=Latin}\p{Script=Greek}\p{Script=Cyrillic}\p{Script=Inherited}\0-\xff\u2010-\u2122←-↕∂-≥]/u;

function fontFile(isBold: boolean, isItalic: boolean): string {
  const style = `${isBold ? "700Bold" : "400Regular"}${isItalic ? "_Italic" : ""}`;
  return createRequire(import.meta.url).resolve(`@expo-google-fonts/arimo/${style}/Arimo_${style}.ttf`);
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
  const lacking = texts.find((text) => BEYOND_FONT.test(text));
  if (lacking)
    note(`The PDF's font may lack letters of "${lacking}". Give it another name with --label, or use the SVG.`);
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
