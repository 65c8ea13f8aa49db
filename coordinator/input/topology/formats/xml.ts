import { createRequire } from "node:module";
import type * as Saxes from "saxes";
import { countLineEnds } from "../../text/encoding.js";
import type { Source } from "../model/source.js";
import { MAX_ATTRIBUTES, MAX_DEPTH } from "./format.js";

/** An element without its children. Its name has no namespace prefix. */
export interface XmlElement {
  name: string;
  attributes: Record<string, string | undefined>;
  text: string;
}

/** Whether a file that begins with `head` is XML with that root element. */
export function hasRoot(head: string, name: string): boolean {
  return head.trimStart().startsWith("<") && new RegExp(`<(?:!DOCTYPE\\s+|\\w{1,20}:)?${name}[\\s>[]`).test(head);
}

/**
 * Calls `visit` as each element ends, with the elements around it, the outermost first.
 * The source's line is then the one on which the element began.
 */
export function walkXml(source: Source, visit: (element: XmlElement, around: readonly XmlElement[]) => void): void {
  // Loaded here, and synchronously, so that only those who read XML wait for it.
  const { SaxesParser } = createRequire(import.meta.url)("saxes") as typeof Saxes;
  const parser = new SaxesParser();
  const open: (XmlElement & { line: number })[] = [];
  // XML allows nothing before its declaration, but editors leave blank lines there.
  const text = source.text.trimStart();
  const linesSkipped = countLineEnds(source.text.slice(0, -text.length));
  const fail = (problem: string): never => {
    source.line = linesSkipped + parser.line;
    return source.fail(problem);
  };
  const addText = (more: string): void => {
    if (open.length > 0) open.at(-1)!.text += more;
  };
  let attributeCount = 0;

  parser.on("error", (error) => fail(`this is not well-formed XML: ${error.message.replace(/^\d+:\d+: /, "")}`));
  parser.on("doctype", (doctype) => {
    if (doctype.includes("<!ENTITY")) fail("XML entities are not expanded. Remove the DOCTYPE and write them out.");
  });
  parser.on("attribute", () => {
    if (++attributeCount > MAX_ATTRIBUTES) fail(`an element may have at most ${MAX_ATTRIBUTES} attributes.`);
  });
  parser.on("opentag", ({ name, attributes }) => {
    if (open.length === MAX_DEPTH) fail(`elements may be nested at most ${MAX_DEPTH} deep.`);
    attributeCount = 0;
    open.push({ name: name.slice(name.indexOf(":") + 1), attributes, text: "", line: linesSkipped + parser.line });
  });
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("closetag", () => {
    const element = open.pop()!;
    source.line = element.line;
    visit(element, open);
  });
  parser.write(text).close();
}
