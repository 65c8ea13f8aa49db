import { BANDWIDTH_UNITS, TIME_UNITS } from "../../../../shared/base/units.js";
import { show } from "../../../../shared/scenario/fields.js";
import type { Draft, LinkDetails } from "../model/draft.js";
import type { Source } from "../model/source.js";
import type { TopologyFormat } from "./format.js";
import { LETTER, type Lexicon, skipComments, Tokens } from "./tokens.js";

const LEXICON: Lexicon = {
  word: new RegExp(`<-->|-->|<--|\\+\\+|\\d[\\d.]*e[+-]\\w+|${LETTER}+`, "y"),
  hasHtml: false,
};
const ARROWS = ["<-->", "-->", "<--"];
const PLAIN_CHANNEL = /^(?:ned\.)?(?:Ideal|Delay|Datarate)Channel$/;
/** ccnSim's placements, and settings of channels by a pattern such as `**.delay`. */
const UNREAD_PARAMETER = /^(?:node|num)_(?:repos|clients)$|\.(?:delay|datarate|per|ber)$/;
/** A value has a few tokens, unless it is an expression, and those are not read. */
const MAX_VALUE_LENGTH = 100;

/** OMNeT++'s network descriptions, as ccnSim has them: `node[0].face++ <--> { delay = 1ms; } <--> node[1].face++;`. */
export const ned: TopologyFormat = {
  recognises: ({ text }) =>
    /^(?:package|import|network|channel)\s/.test(text.slice(skipComments(text))) &&
    /\bnetwork\s+\w+\s*(?:\{|extends\s)/.test(text),

  read: (source, draft) => new NedReader(source, draft).readFile(),
};

class NedReader {
  private readonly tokens: Tokens;
  private readonly channels = new Map<string, LinkDetails>();

  constructor(
    private readonly source: Source,
    private readonly draft: Draft,
  ) {
    this.tokens = new Tokens(source, LEXICON);
  }

  readFile(): void {
    const { tokens, source } = this;
    let networks = 0;
    while (tokens.next !== "") {
      if (tokens.accept("channel")) this.defineChannel();
      else if (tokens.accept("network")) {
        if (++networks > 1) source.fail("a file may hold only one network.");
        this.network();
      } else if (tokens.accept("package", "import")) this.value();
      else this.skip();
    }
  }

  private network(): void {
    const { tokens, source, draft } = this;
    while (!tokens.accept("{")) tokens.take();
    let routers = 0;
    while (tokens.next !== "}" && !tokens.accept("connections")) {
      if (tokens.accept("channel")) this.defineChannel();
      else if (UNREAD_PARAMETER.test(tokens.next)) draft.ignore("parameter", tokens.take());
      else if (tokens.next !== "n") this.skip();
      else if (tokens.take() && tokens.accept("=")) routers = Number(this.value());
    }
    // ccnSim's `n` counts the routers, so that one without links is known too.
    for (let i = 0; i < routers; i++) draft.declare(String(i));
    tokens.accept("allowunconnected");
    tokens.accept(":");
    while (!tokens.accept("}")) {
      if (tokens.accept("for", "if")) source.fail("loops and conditions are not read. Write each connection out.");
      this.connection();
    }
  }

  private connection(): void {
    const { tokens, draft } = this;
    const from = this.gate(tokens.take());
    if (tokens.next !== "<-->") draft.markDirected();
    this.arrow();
    const word = tokens.next === "{" ? undefined : tokens.take();
    const hasChannel = word === undefined || tokens.next === "{" || ARROWS.includes(tokens.next);
    const details = hasChannel ? this.channel(word) : {};
    if (hasChannel) this.arrow();
    const to = this.gate(hasChannel ? tokens.take() : word);
    tokens.expect(";");
    draft.link(from, to, details);
  }

  private arrow(): void {
    if (!this.tokens.accept(...ARROWS)) this.tokens.refuse('"<-->"');
  }

  /** Reads the rest of `node[3].face++` or `paris.port[0]`, and gives the router: `3`, `paris`. */
  private gate(word: string): string {
    const { tokens, source } = this;
    const [module = "", gate] = word.split(".");
    let name = module;
    if (gate === undefined && tokens.accept("[")) {
      if (!/^\d{1,9}$/.test(tokens.next)) tokens.refuse("a router's number");
      const index = Number(tokens.take());
      name = module === "node" ? String(index) : `${module}[${index}]`;
      tokens.expect("]");
      if (!tokens.next.startsWith(".")) tokens.refuse("a gate such as .face++");
      tokens.take();
    } else if (!gate) source.fail(`expected a gate such as node[0].face++, found ${show(word)}.`);
    if (tokens.accept("$")) tokens.take();
    if (tokens.accept("[")) while (!tokens.accept("]")) tokens.take();
    tokens.accept("++");
    return name;
  }

  private defineChannel(): void {
    const name = this.tokens.take();
    this.channels.set(name, this.channel(this.tokens.accept("extends") ? this.tokens.take() : undefined));
  }

  /** What a channel of that type has, with any `{ delay = 1ms; }` that follows. */
  private channel(type: string | undefined): LinkDetails {
    const { tokens, source, draft } = this;
    const details = { ...this.channels.get(type ?? "") };
    if (type && !this.channels.has(type) && !PLAIN_CHANNEL.test(type)) draft.ignore("undefined channel type", type);
    if (!tokens.accept("{")) return details;
    while (!tokens.accept("}")) {
      if (tokens.accept("parameters")) tokens.accept(":");
      else {
        const [, name = "", value = ""] = /^([^=]*)=?(?:default\((?=.*\)$))?([^)]*)/s.exec(this.value())!;
        if (name === "delay") details.delayNs = source.quantity(value, TIME_UNITS, "the delay");
        else if (name === "per") details.loss = source.loss(value, "fraction");
        // OMNeT++ takes a rate of zero for an unlimited one.
        else if (name === "datarate")
          details.bitsPerSecond = source.quantity(value, BANDWIDTH_UNITS, "the datarate") || undefined;
        else if (!name.startsWith("@")) draft.ignore("channel parameter", name);
      }
    }
    return details;
  }

  /** The tokens up to a semicolon, joined. */
  private value(): string {
    let text = "";
    while (!this.tokens.accept(";")) {
      if (this.tokens.next === "}") this.tokens.refuse('";"');
      const token = this.tokens.take();
      if (text.length < MAX_VALUE_LENGTH) text += token;
    }
    return text;
  }

  /** Passes over one token, or a whole block in braces. */
  private skip(): void {
    let depth = 0;
    do {
      const token = this.tokens.take();
      depth += token === "{" ? 1 : token === "}" ? -1 : 0;
    } while (depth > 0);
  }
}
