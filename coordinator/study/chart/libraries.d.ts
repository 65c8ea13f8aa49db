// What Cachefed uses of two modules that come without types.

declare module "pdfkit/standard-fonts/Helvetica" {
  /** In thousandths of the size, starting with ASCII's letters in order. */
  const metrics: { glyphWidths: number[] };
  export default metrics;
}

declare module "svg-to-pdfkit" {
  interface Options {
    width: number;
    height: number;
    fontCallback(family: string, isBold: boolean, isItalic: boolean): string;
    imageCallback(link: string): string;
    warningCallback(warning: string): void;
  }
  export default function draw(document: PDFKit.PDFDocument, svg: string, x: number, y: number, options: Options): void;
}
