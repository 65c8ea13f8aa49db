import { show } from "../../../../shared/scenario/fields.js";
import { countLineEnds } from "../../text/encoding.js";
import type { Source } from "../model/source.js";
import { type Attributes, addEdge, addNode } from "./attributes.js";
import { MAX_ATTRIBUTES, MAX_DEPTH, type TopologyFormat } from "./format.js";

const ENTITIES = new Map(Object.entries({ amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" }));
const LAST_CODE_POINT = 0x10ffff;

interface OpenList {
  key: string;
  line: number;
  attributes: Attributes;
}

/** The Graph Modelling Language: nested lists of keys and values, as in `graph [ node [ id 0 ] ]`. */
export const gml: TopologyFormat = {
  recognises: ({ text }) => /^[ \t]*graph\s*\[/im.test(text),

  read(source, draft) {
    const open: OpenList[] = [];
    let key: string | undefined;
    let graphs = 0;
    for (const token of tokens(source)) {
      if (key !== undefined) {
        if (token === "]") source.fail(`the key ${show(key)} has no value.`);
        if (token === "[") {
          if (open.length === MAX_DEPTH) source.fail(`lists may be nested at most ${MAX_DEPTH} deep.`);
          if (open.length === 0 && key === "graph" && ++graphs > 1) source.fail("a file may hold only one graph.");
          open.push({ key, line: source.line, attributes: new Map() });
        } else if (open.length === 2 && open[1]!.attributes.set(key, unquote(token)).size > MAX_ATTRIBUTES) {
          source.fail(`a list may have at most ${MAX_ATTRIBUTES} keys.`);
        }
        key = undefined;
      } else if (token === "]") {
        const list = open.pop() ?? source.fail('this "]" closes nothing.');
        if (open.length !== 1 || open[0]!.key !== "graph") continue;
        const reached = source.line;
        source.line = list.line;
        if (list.key === "node") addNode(list.attributes, source, draft);
        if (list.key === "edge") addEdge(list.attributes, source, draft);
        source.line = reached;
      } else if (/^[A-Za-z_][\w.-]*$/.test(token)) key = token.toLowerCase();
      else source.fail(`expected a key such as node or label, found ${show(token)}. Is a quote missing?`);
    }
    const unclosed = open.at(-1);
    if (unclosed)
      source.fail(`the list ${show(unclosed.key)} of line ${unclosed.line} has no "]". Is the file cut short?`);
  },
};

/** Brackets, quoted strings and bare words. Keeps the source's line up to date. */
function* tokens(source: Source): Generator<string> {
  for (const [token] of source.text.matchAll(/\n|#[^\n]*|"[^"]*"?|[[\]]|[^\s[\]"]+/g)) {
    if (token === "\n") source.line++;
    else if (token[0] === '"') {
      if (token.length === 1 || !token.endsWith('"')) source.fail("a quote is never closed.");
      yield token;
      source.line += countLineEnds(token);
    } else if (token[0] !== "#") yield token;
  }
}

/** GML is ASCII, and writes other characters as HTML does. */
function unquote(token: string): string {
  if (token[0] !== '"') return token;
  return token.slice(1, -1).replace(/&(#\d{1,7}|#x[\da-fA-F]{1,6}|[a-z]{2,4});/g, (entity, name: string) => {
    if (name[0] !== "#") return ENTITIES.get(name) ?? entity;
    const code = Number(`0${name.slice(1)}`);
    return code <= LAST_CODE_POINT ? String.fromCodePoint(code) : entity;
  });
}
