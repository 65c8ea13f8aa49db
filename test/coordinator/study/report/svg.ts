import { SaxesParser } from "saxes";

/** The elements of an SVG document, in order. Throws unless it is well-formed XML. */
export function elementsOf(svg) {
  const parser = new SaxesParser();
  const [elements, open] = [[], []];
  parser.on("opentag", ({ name, attributes }) => {
    open.push({ ...attributes, tag: name, text: "", parent: open.at(-1) });
    elements.push(open.at(-1));
  });
  parser.on("text", (text) => {
    if (open.length > 0) open.at(-1).text += text;
  });
  parser.on("closetag", () => open.pop());
  parser.write(svg).close();
  return elements;
}

export const textsOf = (svg) => elementsOf(svg).flatMap(({ text }) => text || []);
