import { isUtf8 } from "node:buffer";
import { createRequire } from "node:module";
import type Iconv from "iconv-lite";
import { InputError } from "../../../shared/base/errors.js";
import { lineError } from "./file-errors.js";

/** How many of a file's first bytes tell its encoding. */
const SNIFFED_BYTES = 1024;

// Loaded on first use: nearly every file is UTF-8, and start-up time counts.
const iconv = (): typeof Iconv => createRequire(import.meta.url)("iconv-lite");

const unpack = (kind: string): string => `this is ${kind}. Unpack it first.`;

/** Matched against the file's first bytes, as hexadecimal. */
const NOT_TEXT: [magic: RegExp, problem: string][] = [
  [/^504b0304/, "this is a spreadsheet (.xlsx, .ods) or a zip archive. Save the sheet as CSV, or unpack the archive."],
  [/^d0cf11e0/, "this is a spreadsheet (.xls) or another Office file. Save it as CSV."],
  [/^425a683.314159/, unpack("a bzip2 file")],
  [/^fd377a585a/, unpack("an xz file")],
  [/^28b52ffd/, unpack("a Zstandard file")],
  [/^377abcaf/, unpack("a 7z archive")],
  [/^.{514}7573746172(00|202000)/, unpack("a tar archive")],
  [/^1f8b/, "this file was gzipped twice. Unpack it once."],
  [/^5041523115/, "this is a Parquet file. Export it as CSV."],
  [/^255044462d/, "this is a PDF document. Give the data as plain text."],
  [/^7b5c727466/, "this is rich text (RTF). Save it as plain text."],
];

/** No text holds these. Tab, line ends, form feed and the escape of terminal colours are not among them. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: finding them is the point.
const CONTROL_CHARACTER = /[\x00-\x08\x0e-\x1a\x1c-\x1f]/;

export function isGzip(start: Buffer): boolean {
  return start[0] === 0x1f && start[1] === 0x8b;
}

export function countLineEnds(text: string): number {
  let count = 0;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) count++;
  return count;
}

function wideEncoding(start: Buffer): string | undefined {
  const mark = start.toString("hex", 0, 4);
  if (mark === "fffe0000") return "utf-32le";
  if (mark === "0000feff") return "utf-32be";
  if (mark.startsWith("fffe")) return "utf-16le";
  if (mark.startsWith("feff")) return "utf-16be";
  // Without a mark, UTF-16 shows in its ASCII characters, whose high bytes are zero.
  const zeros = (parity: number): number => start.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (Math.max(even, odd) < Math.max(2, start.length / 6)) return undefined;
  return odd > 8 * even ? "utf-16le" : even > 8 * odd ? "utf-16be" : undefined;
}

/** Where the last run of non-ASCII bytes starts, if it reaches the end: the next chunk may hold the rest of it. */
function endOfAscii(bytes: Buffer): number {
  let end = bytes.length;
  while (end > 0 && bytes[end - 1]! >= 0x80) end--;
  return end;
}

/** Turns a file's bytes, whole or chunk by chunk, into text whose lines end in LF. */
export class Decoder {
  /** The line that the text decoded so far ends on. */
  line = 1;
  private readonly wide: ReturnType<typeof Iconv.getDecoder> | undefined;
  private held: Buffer = Buffer.alloc(0);
  private atStart = true;
  private afterCarriageReturn = false;
  private noted = false;

  /** `start` holds at least the first `SNIFFED_BYTES` of the file, or all of it. */
  constructor(
    private readonly path: string,
    start: Buffer,
    private readonly note?: (line: string) => void,
    private readonly takesControlCharacters = false,
  ) {
    const hex = start.toString("hex", 0, SNIFFED_BYTES);
    const problem = NOT_TEXT.find(([magic]) => magic.test(hex))?.[1];
    if (problem) throw new InputError(`${path}: ${problem}`);
    const encoding = wideEncoding(start.subarray(0, SNIFFED_BYTES));
    this.wide = encoding ? iconv().getDecoder(encoding as Iconv.Encoding) : undefined;
  }

  /** Bytes that wait for the rest of their word. */
  get heldBytes(): number {
    return this.held.length;
  }

  decode(chunk: Buffer, isLast: boolean): string {
    let text = this.wide ? this.wide.write(chunk) + ((isLast && this.wide.end()) || "") : this.narrow(chunk, isLast);
    if (text === "") return text;
    if (this.atStart) text = text.replace(/^\ufeff+/, "");
    // BRITE's C++ generator ends its "Model" lines with a NUL.
    if (this.atStart && /^\s*Topology:/.test(text)) text = text.replace(/\0(?=\r|\n)/g, "");
    if (this.afterCarriageReturn && text.startsWith("\n")) text = text.slice(1);
    this.atStart = false;
    this.afterCarriageReturn = text.endsWith("\r");
    if (text.includes("\r")) text = text.replace(/\r\n?/g, "\n");
    this.refuseBinary(text);
    this.line += countLineEnds(text);
    return text;
  }

  private narrow(chunk: Buffer, isLast: boolean): string {
    const all = this.held.length > 0 ? Buffer.concat([this.held, chunk]) : chunk;
    const bytes = all.subarray(0, isLast ? all.length : endOfAscii(all));
    this.held = all.subarray(bytes.length);
    if (isUtf8(bytes)) return bytes.toString("utf8");
    // Run by run, as a file that was edited in two programs holds both encodings.
    const { decode } = iconv();
    const latin1 = bytes.toString("latin1");
    this.refuseBinary(latin1);
    return latin1.replace(/[\x80-\xff]+/g, (run, at: number) => {
      const part = bytes.subarray(at, at + run.length);
      if (isUtf8(part)) return part.toString("utf8");
      const letters = decode(part, "windows-1252");
      if (!this.noted) {
        const where = `${this.path}:${this.lineAt(latin1, at)}`;
        const remedy = "If that is wrong, save the file as UTF-8.";
        this.note?.(`${where}: not UTF-8, so read as Windows-1252 ("${letters.slice(0, 20)}"). ${remedy}`);
        this.noted = true;
      }
      return letters;
    });
  }

  private lineAt(text: string, at: number): number {
    return this.line + countLineEnds(text.slice(0, at).replace(/\r\n?/g, "\n"));
  }

  private refuseBinary(text: string): void {
    const at = this.takesControlCharacters ? -1 : text.search(CONTROL_CHARACTER);
    if (at < 0) return;
    const byte = `0x${text.charCodeAt(at).toString(16).padStart(2, "0")}`;
    const problem = `found the control character ${byte}, so this file is binary or damaged. Save it as plain text.`;
    throw lineError(this.path, this.lineAt(text, at), problem);
  }
}
