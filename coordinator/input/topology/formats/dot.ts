import { formatCount } from "../../../../shared/base/units.js";
import { MAX_LINKS, MAX_ROUTERS } from "../../../../shared/scenario/topology.js";
import type { Draft, DraftLink, LinkDetails } from "../model/draft.js";
import type { Source } from "../model/source.js";
import { type Attributes, addNode, linkDetails, NODE_ATTRIBUTES } from "./attributes.js";
import { MAX_ATTRIBUTES, MAX_DEPTH, type TopologyFormat } from "./format.js";
import { LETTER, type Lexicon, skipComments, Tokens } from "./tokens.js";

const LEXICON: Lexicon = { word: new RegExp(`--|->|-?${LETTER}+`, "y"), hasHtml: true };
const OPENING = new RegExp(`^(?:strict\\s+)?(?:di)?graph(?:\\s+${LETTER}+|\\s*"[^"]*")?`, "i");
const ID_START = new RegExp(`^(?:["<]|-?${LETTER})`);

/** What `node [...]` and `edge [...]` have set, for the rest of their subgraph. */
interface Defaults {
  node: Attributes;
  edge: Attributes;
}

/** Graphviz's language: `graph { a -- b [delay="5ms"] }`. */
export const dot: TopologyFormat = {
  recognises({ text }) {
    const rest = text.slice(skipComments(text));
    const opening = OPENING.exec(rest)?.[0];
    return opening !== undefined && rest[skipComments(rest, opening.length)] === "{";
  },

  read: (source, draft) => new DotReader(source, draft).readGraph(),
};

class DotReader {
  private readonly tokens: Tokens;
  /** Any number of statements may describe a node, so it is declared only at the end. */
  private readonly nodes = new Map<string, { line: number; attributes: Attributes }>();
  /** Only in a strict graph, where two nodes have one edge however often it is named: those edges, by their ends. */
  private strictEdges: Map<number, DraftLink> | undefined;
  private repeats = 0;

  constructor(
    private readonly source: Source,
    private readonly draft: Draft,
  ) {
    this.tokens = new Tokens(source, LEXICON);
  }

  readGraph(): void {
    const { tokens, source, draft } = this;
    if (tokens.accept("strict")) this.strictEdges = new Map();
    if (tokens.accept("digraph")) draft.markDirected();
    else tokens.expect("graph");
    this.subgraph({ node: new Map(), edge: new Map() }, 1);
    if (tokens.next !== "") tokens.refuse("the end of the file, which may hold only one graph");
    for (const [id, { line, attributes }] of this.nodes) {
      source.line = line;
      const own = new Map(attributes).set("id", id);
      // A label that is empty, or has escapes, fields or markup, is a drawing and no name.
      if (!/^[^\\<|\n]+$/.test(own.get("label") ?? "")) own.delete("label");
      addNode(own, source, draft);
    }
  }

  /** Reads `[NAME] { ... }`, and gives the nodes in it. */
  private subgraph(outer: Defaults, depth: number): Set<string> {
    const { tokens } = this;
    if (depth > MAX_DEPTH) this.source.fail(`subgraphs may be nested at most ${MAX_DEPTH} deep.`);
    if (tokens.next !== "{") this.id();
    tokens.expect("{");
    const defaults = { ...outer };
    const members = new Set<string>();
    while (!tokens.accept("}")) {
      if (tokens.accept("node")) defaults.node = this.nodeAttributes(defaults.node, this.attributes());
      else if (tokens.accept("edge")) defaults.edge = this.attributes(defaults.edge);
      else if (tokens.accept("graph")) this.attributes();
      else if (!tokens.accept(";")) this.statement(defaults, depth, members);
    }
    return members;
  }

  /** A setting of the graph, some nodes, or a chain of edges. */
  private statement(defaults: Defaults, depth: number, members: Set<string>): void {
    const { tokens, source, draft } = this;
    const ends: string[][] = [];
    do {
      const isSubgraph = tokens.accept("subgraph") || tokens.next === "{";
      const end = isSubgraph ? [...this.subgraph(defaults, depth + 1)] : this.nodeList(defaults);
      for (const id of end) members.add(id);
      ends.push(end);
    } while (tokens.accept("--", "->"));

    if (ends.length === 1) {
      const own = this.nodeAttributes(new Map(), this.attributes());
      for (const id of own.size > 0 ? ends[0]! : []) {
        this.nodes.set(id, { line: source.line, attributes: this.nodeAttributes(this.nodes.get(id)!.attributes, own) });
      }
      return;
    }
    const own = this.attributes();
    const attributes = own.size === 0 ? defaults.edge : new Map([...defaults.edge, ...own]);
    if (attributes.get("label")) draft.remark("ignored the edges' labels");
    if (attributes.has("weight")) draft.remark("read weight as the routing weight");
    const details = linkDetails(attributes, source, draft);
    const changes = this.strictEdges && linkDetails(own, source, draft);
    for (let i = 1; i < ends.length; i++) {
      for (const from of ends[i - 1]!)
        for (const to of ends[i]!) {
          draft.link(from, to, details);
          if (changes) this.mergeRepeat(changes);
        }
    }
  }

  /** If the last link repeats an edge, it gives way, and the statement's own attributes go to that edge, as in Graphviz. */
  private mergeRepeat(changes: LinkDetails): void {
    const { draft } = this;
    const link = draft.links.at(-1)!;
    const isTurned = !draft.listsBothDirections && link.from > link.to;
    const key = isTurned ? link.to * MAX_ROUTERS + link.from : link.from * MAX_ROUTERS + link.to;
    const earlier = this.strictEdges!.get(key);
    if (!earlier) {
      this.strictEdges!.set(key, link);
      return;
    }
    draft.links.pop();
    if (++this.repeats > MAX_LINKS) this.source.fail(`a graph may repeat at most ${formatCount(MAX_LINKS)} edges.`);
    for (const [name, value] of Object.entries(changes))
      if (value !== undefined) Object.assign(earlier, { [name]: value });
    draft.remark("gave repeated edges their last attributes, as the graph is strict");
  }

  /** `a, b:port`. A setting such as `rankdir=LR` starts alike, and gives no nodes. */
  private nodeList(defaults: Defaults): string[] {
    const ids: string[] = [];
    do {
      const id = this.id();
      if (this.tokens.accept("=")) {
        this.id();
        continue;
      }
      while (this.tokens.accept(":")) this.id();
      this.draft.mention(id);
      if (!this.nodes.has(id)) this.nodes.set(id, { line: this.source.line, attributes: defaults.node });
      ids.push(id);
    } while (this.tokens.accept(","));
    return ids;
  }

  /** Every node is held to the end of the file, so it keeps only what will be read. */
  private nodeAttributes(earlier: Attributes, later: Attributes): Attributes {
    return new Map([...earlier, ...[...later].filter(([name]) => NODE_ATTRIBUTES.includes(name))]);
  }

  /** Reads any lists `[name=value, ...]` into a copy of `inherited`. */
  private attributes(inherited: Attributes = new Map()): Attributes {
    const { tokens } = this;
    if (tokens.next !== "[") return inherited;
    const attributes = new Map(inherited);
    while (tokens.accept("[")) {
      while (!tokens.accept("]")) {
        attributes.set(this.id().toLowerCase(), tokens.accept("=") ? this.id() : "true");
        if (attributes.size > MAX_ATTRIBUTES)
          this.source.fail(`a node or edge may have at most ${MAX_ATTRIBUTES} attributes.`);
        tokens.accept(",", ";");
      }
    }
    return attributes;
  }

  private id(): string {
    const { tokens } = this;
    if (!ID_START.test(tokens.next)) tokens.refuse("a name or a value");
    let id = "";
    do {
      const token = tokens.take();
      id += token[0] === '"' ? token.slice(1, -1).replaceAll("\\\n", "").replaceAll('\\"', '"') : token;
    } while (tokens.accept("+"));
    return id;
  }
}
