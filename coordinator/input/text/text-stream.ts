import { createReadStream } from "node:fs";
import { formatCount } from "../../../shared/base/units.js";
import { Decoder } from "./encoding.js";
import { lineError, readError } from "./file-errors.js";
import { MAGIC_BYTES, unpacked } from "./unpack.js";

export const MAX_LINE_CHARACTERS = 1e6;
const HEAD_CHARACTERS = 262_144;
const START_BYTES = 65_536;

/** A file of any length, unpacked. */
export interface ByteStream {
  /** The first bytes, to tell the format by. */
  start: Buffer;
  /** All bytes, `start` included. They can be read once. */
  chunks: AsyncIterable<Buffer>;
  close(): Promise<void>;
}

/** A file that is too long to be held, decoded as `readText` would. */
export interface TextStream {
  /** The first lines, to tell the format by. */
  head: string;
  /** The whole text, `head` included, in pieces that each end with a line's LF. It can be read once. */
  pieces: AsyncIterable<string>;
}

interface DecodingOptions {
  note?: ((line: string) => void) | undefined;
  takesControlCharacters?: boolean;
}

/** The caller closes it. */
export async function openBytes(path: string): Promise<ByteStream> {
  const source = readChunks(path);
  const { first, all } = await peek(source, START_BYTES);
  return {
    start: Buffer.concat(first).subarray(0, START_BYTES),
    chunks: all,
    close: async () => void (await source.return()),
  };
}

export async function decodeText(path: string, bytes: ByteStream, options: DecodingOptions = {}): Promise<TextStream> {
  const source = readPieces(path, bytes, options);
  const { first, all } = await peek(source, HEAD_CHARACTERS);
  const text = first.join("");
  // Cut at a fixed length, so that what is told from the head does not depend on how the file was read.
  const head = text.slice(0, text.indexOf("\n", HEAD_CHARACTERS - 1) + 1 || undefined);
  return { head, pieces: all };
}

/** Reads ahead until the parts are `length` long in all. `all` starts from the beginning. */
async function peek<Part extends { length: number }>(
  source: AsyncIterable<Part>,
  length: number,
): Promise<{ first: Part[]; all: AsyncIterable<Part> }> {
  const iterator = source[Symbol.asyncIterator]();
  const first: Part[] = [];
  for (let total = 0; total < length; ) {
    const next = await iterator.next();
    if (next.done) break;
    first.push(next.value);
    total += next.value.length;
  }
  async function* all(): AsyncGenerator<Part> {
    yield* first;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return { first, all: all() };
}

async function* readChunks(path: string): AsyncGenerator<Buffer, void> {
  let file: ReturnType<typeof createReadStream> | undefined;
  try {
    file = createReadStream(path);
    const { first, all } = await peek<Buffer>(file, MAGIC_BYTES);
    yield* unpacked(path, Buffer.concat(first), all);
  } catch (error) {
    throw readError(path, error);
  } finally {
    file?.destroy();
  }
}

async function* readPieces(
  path: string,
  { start, chunks }: ByteStream,
  options: DecodingOptions,
): AsyncGenerator<string, void> {
  const decoder = new Decoder(path, start, options.note, options.takesControlCharacters);
  let unfinished = "";
  for await (const chunk of chunks) {
    const text = decoder.decode(chunk, false);
    const end = text.lastIndexOf("\n") + 1;
    if (end > 0) yield (unfinished + text.slice(0, end)).normalize();
    unfinished = end > 0 ? text.slice(end) : unfinished + text;
    if (unfinished.length + decoder.heldBytes > MAX_LINE_CHARACTERS) {
      const limit = `${formatCount(MAX_LINE_CHARACTERS)} characters`;
      throw lineError(path, decoder.line, `this line is longer than ${limit}. Put each record on a line of its own.`);
    }
  }
  unfinished += decoder.decode(Buffer.alloc(0), true);
  if (unfinished !== "") yield `${unfinished.normalize()}\n`;
}
