import { InputError } from "../../../../shared/base/errors.js";
import { formatCount, parseQuantity, type Units } from "../../../../shared/base/units.js";
import { type Capacity, show } from "../../../../shared/scenario/fields.js";
import { MAX_LINKS } from "../../../../shared/scenario/topology.js";
import { countLineEnds } from "../../text/encoding.js";
import { readText } from "../../text/text.js";

const MAX_FILE_BYTES = 256e6;
const MAX_LINE_LENGTH = 1_000_000;
/** Every link, listed from both ends. */
const MAX_ROWS = 2 * MAX_LINKS;
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
/** No number that means anything is this long, and a pattern is slow on one that is far longer. */
const LONGEST_NUMBER = 64;

/** A number in decimal notation, or undefined: `Number` alone would also take "", "0x1f" and "Infinity". */
export function parseDecimal(text: string): number | undefined {
  const value = text.length <= LONGEST_NUMBER && DECIMAL.test(text) ? Number(text) : Number.NaN;
  return Number.isFinite(value) ? value : undefined;
}

/** A file's text, and the line that its reader has reached, so that every error can say where. */
export class Source {
  line = 1;

  constructor(
    readonly path: string,
    readonly text: string,
  ) {}

  fail(problem: string): never {
    throw new InputError(`${this.path}:${this.line}: ${problem}`);
  }

  /** The lines that say something, trimmed: neither blank nor a `#` comment. */
  *lines(): Generator<string> {
    for (let start = 0, end = 0, line = 1; start < this.text.length; start = end, line++) {
      end = this.text.indexOf("\n", start) + 1 || this.text.length;
      const content = this.text.slice(start, end).trim();
      if (content === "" || content.startsWith("#")) continue;
      this.line = line;
      if (content.length > MAX_LINE_LENGTH)
        this.fail(`a line may have at most ${formatCount(MAX_LINE_LENGTH)} characters.`);
      yield content;
    }
  }

  /** For a reader that holds every row before it adds a link: refuses at once what could only be refused later. */
  limitRows(): void {
    if (countLineEnds(this.text) > MAX_ROWS)
      this.fail(`a table of links may have at most ${formatCount(MAX_ROWS)} lines.`);
  }

  /** A number of either sign. */
  number(text: string | undefined, what: string): number {
    return parseDecimal(text ?? "") ?? this.fail(`expected ${what} as a number such as 2.5, found ${show(text)}.`);
  }

  /** A bandwidth that the format gives in Mbps, in bits per second. */
  megabits(text: string | undefined): number {
    return Math.round(this.number(text, "the bandwidth in Mbps") * 1e6);
  }

  /** The chance of losing a packet. A figure without a percent sign is what `bare` says. */
  loss(text: string, bare: "fraction" | "percent"): number {
    const isPercent = bare === "percent" || text.endsWith("%");
    const chance = this.number(text.replace(/%$/, "").trim(), "the loss") / (isPercent ? 100 : 1);
    if (chance >= 0 && chance <= 1) return chance;
    const range = isPercent ? "0% to 100%" : "0 to 1, or a percentage such as 5%";
    return this.fail(`expected a loss from ${range}, found ${show(text)}.`);
  }

  /** The length of a queue. */
  packets(text: string): Capacity {
    if (!/^\d{1,15}$/.test(text)) this.fail(`expected the queue as a whole number of packets, found ${show(text)}.`);
    return { amount: Number(text), unit: "packets" };
  }

  /** A number with one of the units, in the base unit. */
  quantity(text: string, units: Units, what: string): number {
    const value = text.length <= LONGEST_NUMBER ? parseQuantity(text, units) : undefined;
    return (
      value ?? this.fail(`expected ${what} with its unit (${Object.keys(units).join(", ")}), found ${show(text)}.`)
    );
  }
}

/** Reads a whole file. `note` hears what was assumed about its encoding. */
export function openSource(path: string, note?: (line: string) => void): Source {
  // Normalised, as an accented letter has two spellings and a router must not become two.
  return new Source(path, readText(path, { maxBytes: MAX_FILE_BYTES, note }).normalize());
}

/** The words of a line, up to a `#` comment. */
export function wordsOf(line: string): string[] {
  const words = line.split(/\s+/);
  const comment = words.findIndex((word) => word.startsWith("#"));
  return comment < 0 ? words : words.slice(0, comment);
}
