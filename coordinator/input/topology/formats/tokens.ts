import { show } from "../../../../shared/scenario/fields.js";
import { countLineEnds } from "../../text/encoding.js";
import type { Source } from "../model/source.js";

/** What sets one language's tokens apart from another's. */
export interface Lexicon {
  /** A sticky pattern for the tokens of several characters, other than strings. */
  word: RegExp;
  /** Whether `<...>` is a string. */
  hasHtml: boolean;
}

/** A character of a bare word, as a pattern. All beyond ASCII are, except blanks such as the no-break space. */
export const LETTER = "[\\w.\\u00a1-\\u1fff\\u200b-\\u2027\\u2030-\\u205e\\u2060-\\u2fff\\u3001-\\uffff]";

const BLANKS = /\s*/y;

/** Where the next token starts, past blanks and comments. A comment that is never closed runs to the end. */
export function skipComments(text: string, start = 0): number {
  for (let at = start; ; ) {
    BLANKS.lastIndex = at;
    BLANKS.test(text);
    at = BLANKS.lastIndex;
    const closer = text.startsWith("/*", at) ? "*/" : text.startsWith("//", at) || text[at] === "#" ? "\n" : undefined;
    if (closer === undefined) return at;
    const end = text.indexOf(closer, at + closer.length);
    if (end < 0) return text.length;
    at = end + closer.length;
  }
}

/** The tokens of a language with C's strings and comments. The source's line is that of the last one taken. */
export class Tokens {
  /** The token that `take` will give. A string has its quotes, and the end of the file is `""`. */
  next = "";
  private start = 0;
  private line = 1;

  constructor(
    private readonly source: Source,
    private readonly lexicon: Lexicon,
  ) {
    this.advance();
  }

  take(): string {
    const token = this.next;
    if (token === "") this.source.fail("the file ends in mid-statement. Is it cut short?");
    this.source.line = this.line;
    this.advance();
    return token;
  }

  /** Takes the next token if it is one of those. */
  accept(...tokens: string[]): boolean {
    const isThere = tokens.includes(this.next.toLowerCase());
    if (isThere) this.take();
    return isThere;
  }

  expect(token: string): void {
    if (!this.accept(token)) this.refuse(`"${token}"`);
  }

  /** Fails at the next token, which is not what was `expected`. */
  refuse(expected: string): never {
    return this.source.fail(`expected ${expected}, found ${show(this.take())}.`);
  }

  private advance(): void {
    const { text } = this.source;
    const start = skipComments(text, this.start + this.next.length);
    this.line += countLineEnds(text.slice(this.start, start));
    this.start = start;
    this.next = text.slice(start, this.endOfToken(text, start));
  }

  private endOfToken(text: string, start: number): number {
    const { word, hasHtml } = this.lexicon;
    if (text[start] === '"') {
      for (let at = start + 1; at < text.length; at += text[at] === "\\" ? 2 : 1) if (text[at] === '"') return at + 1;
    } else if (hasHtml && text[start] === "<") {
      for (let at = start, depth = 0; at < text.length; at++) {
        if (text[at] === "<") depth++;
        else if (text[at] === ">" && --depth === 0) return at + 1;
      }
    } else {
      word.lastIndex = start;
      return word.test(text) ? word.lastIndex : start + 1;
    }
    this.source.line = this.line;
    return this.source.fail(`this ${text[start]} is never closed.`);
  }
}
