import { formatCount } from "../../../../shared/base/units.js";
import { isMapping, show } from "../../../../shared/scenario/fields.js";
import { MAX_LINKS } from "../../../../shared/scenario/topology.js";
import { countLineEnds } from "../../text/encoding.js";
import type { Source } from "../model/source.js";
import { type Attributes, addEdge, addNode } from "./attributes.js";
import { MAX_ATTRIBUTES, MAX_DEPTH, type TopologyFormat } from "./format.js";

/** The parser holds them all at once. */
const MAX_VALUES = 4 * MAX_LINKS;
/** One object after another, with no comma: JSON lines. */
const SECOND_DOCUMENT = /\}[ \t]*\n\s*\{/;

/** NetworkX's and D3's JSON: `{ "nodes": [{ "id": "a" }], "links": [{ "source": "a", "target": "b" }] }`. */
export const nodeLink: TopologyFormat = {
  recognises: ({ text }) =>
    /^\s*\{/.test(text) && /"(?:nodes|links|edges|multigraph)"\s*:\s*[[tf]/.test(text) && !SECOND_DOCUMENT.test(text),

  read(source, draft) {
    const itemLines = survey(source);
    const graph = parse(source);
    function* items(key: string): Generator<Attributes> {
      const list = graph[key];
      if (!Array.isArray(list)) return source.fail(`expected a list "${key}", as NetworkX's node_link_data writes.`);
      for (const [i, item] of list.entries()) {
        source.line = itemLines.get(key)?.[i] ?? source.line;
        if (!isMapping(item)) return source.fail(`expected ${key}[${i}] as a mapping, found ${show(item)}.`);
        yield attributesOf(item, source);
      }
    }
    if (graph.directed === true) draft.markDirected();
    for (const node of items("nodes")) {
      if (!node.has("id")) node.set("id", node.get("name") ?? String(draft.routers.length));
      addNode(node, source, draft);
    }

    const key = "edges" in graph && !("links" in graph) ? "edges" : "links";
    const ids = draft.routers.map(({ id }) => id);
    const ends = Array.isArray(graph[key]) ? graph[key].flatMap((link) => [link?.source, link?.target]) : [];
    // D3, and NetworkX before 2.0, give a link's ends as indexes into the list of nodes.
    const byPlace =
      ends.every((end) => Number.isInteger(end) && end in ids) && ends.some((end) => !draft.has(String(end)));
    if (byPlace) draft.remark("read the links' ends as indexes into the list of nodes");
    for (const link of items(key)) {
      for (const end of byPlace ? ["source", "target"] : []) link.set(end, ids[Number(link.get(end))]!);
      addEdge(link, source, draft);
    }
  },
};

/** Holds the file to the limits before it is parsed. Gives the line of each object in each top-level list. */
function survey(source: Source): Map<string, number[]> {
  const { text } = source;
  const itemLines = new Map<string, number[]>();
  let [depth, values, key] = [0, 0, ""];
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === "\n") source.line++;
    else if (character === '"') {
      const start = ++at;
      while (at < text.length && text[at] !== '"') at += text[at] === "\\" ? 2 : 1;
      if (depth === 1) key = text.slice(start, at);
    } else if (character === "}" || character === "]") depth--;
    else if (character === "{" || character === "[" || character === ",") {
      if (++values > MAX_VALUES) source.fail(`a JSON file may have at most ${formatCount(MAX_VALUES)} values.`);
      if (character === ",") continue;
      if (++depth > MAX_DEPTH) source.fail(`values may be nested at most ${MAX_DEPTH} deep.`);
      if (depth === 2 && ["nodes", "links", "edges"].includes(key)) itemLines.set(key, []);
      if (depth === 3) itemLines.get(key)?.push(source.line);
    }
  }
  return itemLines;
}

function parse(source: Source): Record<string, unknown> {
  let graph: unknown;
  try {
    graph = JSON.parse(source.text);
  } catch (error) {
    const { message } = error as SyntaxError;
    const position = /at position (\d+)/.exec(message)?.[1];
    source.line = 1 + countLineEnds(source.text.slice(0, Number(position ?? 0)));
    source.fail(`this is not well-formed JSON: ${message.replace(/ in JSON at position.*/, "").replace(/\s+/g, " ")}.`);
  }
  source.line = 1;
  return isMapping(graph) ? graph : source.fail(`expected a mapping with nodes and links, found ${show(graph)}.`);
}

/** A list becomes text too, as NetworkX names the nodes of a grid by pairs. */
function attributesOf(item: Record<string, unknown>, source: Source): Attributes {
  const entries = Object.entries(item).filter(([, value]) => value !== null);
  if (entries.length > MAX_ATTRIBUTES) source.fail(`a node or link may have at most ${MAX_ATTRIBUTES} attributes.`);
  const textOf = (value: unknown): string => (typeof value === "string" ? value.normalize() : JSON.stringify(value));
  return new Map(entries.map(([name, value]) => [name.toLowerCase(), textOf(value)]));
}
