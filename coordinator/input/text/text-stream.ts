import { createReadStream } from "node:fs";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { InputError } from "../../../shared/base/errors.js";
import { formatCount } from "../../../shared/base/units.js";
import { Decoder, isGzip, SNIFFED_BYTES } from "./encoding.js";
import { lineError, readError } from "./file-errors.js";

export const MAX_LINE_CHARACTERS = 1e6;
const HEAD_CHARACTERS = 262_144;
/** Gzip reaches 1,032 on one repeated byte, and about 10 on a real trace. */
const MAX_GZIP_RATIO = 500;
const GZIP_RATIO_CHECKED_FROM_BYTES = 16e6;

/** A file that is too long to be held, decoded as `readText` would. */
export interface TextStream {
  /** The first lines, to tell the format by. */
  head: string;
  /** The whole text, `head` included, in pieces that each end with a line's LF. It can be read once. */
  pieces: AsyncIterable<string>;
  close(): Promise<void>;
}

/** Opens a file of any length. The caller closes it. */
export async function openText(path: string, note?: (line: string) => void): Promise<TextStream> {
  const source = readPieces(path, note);
  const { first, all } = await peek(source, HEAD_CHARACTERS);
  const text = first.join("");
  // Cut at a fixed length, so that what is told from the head does not depend on how the file was read.
  const head = text.slice(0, text.indexOf("\n", HEAD_CHARACTERS - 1) + 1 || undefined);
  return { head, pieces: all, close: async () => void (await source.return()) };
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
    const { first, all } = await peek<Buffer>(file, 2);
    if (!isGzip(Buffer.concat(first))) return yield* all;
    const gunzip = createGunzip({ chunkSize: 65_536 });
    // A failure also destroys `gunzip`, and so is thrown by the loop.
    pipeline(all, gunzip, () => {});
    let unpackedBytes = 0;
    for await (const chunk of gunzip) {
      unpackedBytes += chunk.length;
      if (unpackedBytes > Math.max(GZIP_RATIO_CHECKED_FROM_BYTES, gunzip.bytesWritten * MAX_GZIP_RATIO)) {
        const remedy = "If it is the right file, unpack it first.";
        throw new InputError(`${path}: unpacks to more than ${MAX_GZIP_RATIO} times its size. ${remedy}`);
      }
      yield chunk;
    }
  } catch (error) {
    throw readError(path, error);
  } finally {
    file?.destroy();
  }
}

async function* readPieces(path: string, note?: (line: string) => void): AsyncGenerator<string, void> {
  const chunks = readChunks(path);
  try {
    const { first, all } = await peek(chunks, SNIFFED_BYTES);
    const decoder = new Decoder(path, Buffer.concat(first), note);
    let unfinished = "";
    for await (const chunk of all) {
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
  } finally {
    await chunks.return();
  }
}
