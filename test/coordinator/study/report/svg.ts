import { SaxesParser } from "saxes";

/** The elements of an SVG document, in order, each with the place that it is moved to. Throws unless it is well-formed XML. */
export function elementsOf(svg) {
  const parser = new SaxesParser();
  const [elements, open] = [[], []];
  parser.on("opentag", ({ name, attributes }) => {
    const parent = open.at(-1);
    const [x = 0, y = 0] = /^translate\((\S+?)[ ,](\S+?)\)/.exec(attributes.transform)?.slice(1).map(Number) ?? [];
    const at = { x: x + (parent?.at.x ?? 0), y: y + (parent?.at.y ?? 0) };
    open.push({ ...attributes, tag: name, text: "", parent, at });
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
