import { show } from "../../../../shared/scenario/fields.js";
import { parseDecimal, type Source, wordsOf } from "../model/source.js";
import { type Attributes, linkDetails } from "./attributes.js";
import { type Head, MAX_ATTRIBUTES, type TopologyFormat } from "./format.js";

const FILE_NAME = /\.(?:edge_?list|edges)(?:\.txt)?(?:\.(?:gz|bz2|xz|zst))?$/i;
/** One entry of a Python dictionary, whose value is a string, a flat list or a bare word. */
const ENTRY = /\s*(['"])([^'"]*)\1\s*:\s*(?:'([^']*)'|"([^"]*)"|(\[[^\]]*\]|\([^)]*\)|[^\s,'"[({]+))\s*(?:,|$)/gy;

interface Edge {
  from: string;
  to: string;
  weight?: number;
  dictionary?: string;
}

/** One link on each line, as NetworkX and SNAP write them: `a b`, `a b 2.5` or `a b {'delay': '5ms'}`. */
export const edgelist: TopologyFormat = {
  recognises(head) {
    if (!couldBeEdgeList(head)) return false;
    const edges = head.lines.map((line) => parseEdge(line)!);
    return FILE_NAME.test(head.path) || edges.every(({ dictionary }) => dictionary) || joinsNames(edges);
  },

  read(source, draft) {
    for (const line of source.lines()) {
      const { from, to, weight, dictionary } =
        parseEdge(line) ?? source.fail(`expected two routers and perhaps a weight, found ${show(line)}.`);
      if (weight !== undefined) draft.remark("read the third column as the routing weight");
      draft.link(from, to, dictionary ? linkDetails(attributesOf(dictionary, source), source, draft) : { weight });
    }
  },
};

/** Whether each of the first lines could be a link. So could those of a trace, such as `time id size`. */
export function couldBeEdgeList({ lines }: Head): boolean {
  return lines.length > 0 && lines.every((line) => parseEdge(line) !== undefined);
}

/** Whether the ends are words that join up as routers do, which the columns of a trace and the words of titles do not. */
function joinsNames(edges: readonly Edge[]): boolean {
  const names = new Set(edges.flatMap(({ from, to }) => [from, to]));
  const starts = new Set(edges.map(({ from }) => from));
  return (
    [...names].every((name) => /^\p{L}/u.test(name)) &&
    names.size <= edges.length + 1 &&
    new Set(edges.map(({ from, to }) => `${from} ${to}`)).size === edges.length &&
    edges.some(({ to }) => starts.has(to))
  );
}

function parseEdge(line: string): Edge | undefined {
  const brace = line.endsWith("}") ? line.indexOf("{") : -1;
  const [from = "", to, third, more] = wordsOf(brace < 0 ? line : line.slice(0, brace).trimEnd());
  if (to === undefined || more !== undefined || /[,;{}"=]|: /.test(`${from} ${to}`)) return undefined;
  if (third === undefined) return brace < 0 ? { from, to } : { from, to, dictionary: line.slice(brace) };
  const weight = parseDecimal(third);
  return brace < 0 && weight !== undefined && weight >= 0 ? { from, to, weight } : undefined;
}

function attributesOf(dictionary: string, source: Source): Attributes {
  const entries = dictionary.slice(1, -1).trim();
  const attributes: Attributes = new Map();
  let length = 0;
  for (const [entry, , name = "", single, double, bare] of entries.matchAll(ENTRY)) {
    attributes.set(name.toLowerCase(), single ?? double ?? bare!);
    if (attributes.size > MAX_ATTRIBUTES) source.fail(`a link may have at most ${MAX_ATTRIBUTES} attributes.`);
    length += entry.length;
  }
  if (length < entries.length) source.fail(`expected attributes such as {'weight': 2}, found ${show(dictionary)}.`);
  return attributes;
}
