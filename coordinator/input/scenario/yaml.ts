import { type Document, isAlias, isMap, isNode, isScalar, isSeq, LineCounter, type Node, parseDocument } from "yaml";
import { InputError, type KeyPath, messageOf } from "../../../shared/base/errors.js";

const MAX_DEPTH = 32;
/** Counted after aliases are expanded, which is what stops an alias bomb. */
const MAX_VALUES = 2_000_000;
const MAX_ALIAS_USES = 100_000;

export interface Position {
  line: number;
  column: number;
  /** How many keys of the path were found. */
  depth: number;
}

/** A YAML or JSON text, with the means to find where a value stands in it. */
export class YamlSource {
  readonly value: unknown;
  private readonly lines = new LineCounter();
  private readonly document: Document;

  constructor(text: string, name: string) {
    if (deepestBrackets(text) > 10 * MAX_DEPTH) throw tooDeep(name);
    this.document = parseDocument(text, {
      lineCounter: this.lines,
      merge: true,
      prettyErrors: false,
      logLevel: "silent",
    });
    const [fault] = [...this.document.errors, ...this.document.warnings];
    if (fault) {
      const { line, col } = this.lines.linePos(fault.pos[0]);
      const pasted = PASTING_REMEDIES.find(([sign]) =>
        sign.test(text.slice(this.lines.lineStarts[line - 1]).split("\n", 1)[0]!),
      );
      const problem = pasted?.[1] ?? SYNTAX_REMEDIES[fault.code] ?? `not valid YAML: ${fault.message}.`;
      throw new InputError(`${name}:${line}:${col}: ${problem}`);
    }
    let value: unknown;
    try {
      value = this.document.toJS({ maxAliasCount: MAX_ALIAS_USES });
    } catch (error) {
      throw new InputError(`${name}: its anchors and aliases cannot be expanded: ${messageOf(error)}.`);
    }
    this.value = plainCopy(value, name);
  }

  /** Where the value at `path` stands, or its key; failing that, the nearest key above it. */
  find(path: KeyPath, what: "key" | "value"): Position {
    let node: unknown = this.document.contents;
    let key: unknown = node;
    let depth = 0;
    for (const step of path) {
      const parent = isAlias(node) ? node.resolve(this.document) : node;
      const pair = isMap(parent)
        ? parent.items.find((item) => isScalar(item.key) && String(item.key.value) === String(step))
        : undefined;
      const item = isSeq(parent) ? parent.items[Number(step)] : undefined;
      if (!pair && !item) break;
      [key, node] = pair ? [pair.key, pair.value] : [item, item];
      depth++;
    }
    const shown = what === "value" && depth === path.length && isScalar(node) ? node : key;
    const { line, col } = this.lines.linePos((isNode(shown) && (shown as Node).range?.[0]) || 0);
    return { line: Math.max(1, line), column: Math.max(1, col), depth };
  }
}

/** What copying from a web page or another language leaves in a line. */
const PASTING_REMEDIES: [RegExp, string][] = [
  [/\u00A0/, "this line has a no-break space. Replace it with an ordinary one."],
  [/^```/, "this line is a Markdown fence. Remove it, and the one at the end."],
  [/^\s*\/[/*]/, "a comment in YAML starts with #. Replace this // or /*."],
];

const SYNTAX_REMEDIES: Record<string, string> = {
  TAB_AS_INDENT: "a tab indents this line. YAML is indented with spaces.",
  DUPLICATE_KEY: "this key is given twice. Remove one of them.",
  MULTIPLE_DOCS: "a second YAML document starts here. A file holds one scenario.",
  RESOURCE_EXHAUSTION: `is nested more than ${MAX_DEPTH} levels deep.`,
};

function tooDeep(name: string): InputError {
  return new InputError(`${name}: is nested more than ${MAX_DEPTH} levels deep, or an alias refers to itself.`);
}

/** A copy in which no two places share a value, so that changing one changes no other. */
export function plainCopy(root: unknown, name: string): unknown {
  let values = 0;
  const copy = (value: unknown, depth: number): unknown => {
    if (depth > MAX_DEPTH) throw tooDeep(name);
    if (++values > MAX_VALUES) {
      throw new InputError(`${name}: holds more than 2,000,000 values. Move large topologies to files of their own.`);
    }
    if (typeof value !== "object" || value === null) return value;
    if (Array.isArray(value)) return value.map((item) => copy(item, depth + 1));
    if (Object.hasOwn(value, "__proto__")) throw new InputError(`${name}: __proto__ cannot be a key. Choose another.`);
    const entries = Object.entries(value).filter(([, item]) => item !== undefined);
    return Object.fromEntries(entries.map(([key, item]) => [key, copy(item, depth + 1)]));
  };
  return copy(root, 0);
}

/** A quick look before the parser, which recurses. Brackets in quotes count too, so it must allow generously. */
function deepestBrackets(text: string): number {
  let depth = 0;
  let deepest = 0;
  for (const [bracket] of text.matchAll(/[[\]{}]/g)) {
    depth = "[{".includes(bracket) ? depth + 1 : Math.max(0, depth - 1);
    deepest = Math.max(deepest, depth);
  }
  return deepest;
}
