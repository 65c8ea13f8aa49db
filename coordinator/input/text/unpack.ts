import { createGunzip } from "node:zlib";
import { InputError, messageOf } from "../../../shared/base/errors.js";
import { tooLarge } from "./file-errors.js";

type Chunks = AsyncIterable<Buffer>;
/** `count` hears of each chunk as soon as it is unpacked, and throws if that is too much. */
type Unpacker = (packed: Chunks, count: (unpackedBytes: number) => void) => AsyncIterable<Uint8Array>;

/** Gzip reaches 1,032 on one repeated byte, and the others far more. A real trace has 5 to 50. */
const MAX_RATIO = 500;
const RATIO_CHECKED_FROM_BYTES = 16e6;
const XZ_HEADER = Buffer.from("fd377a585a0000", "hex");
/** On a sound file the Zstandard decoder neither takes nor gives anything only at the end of an empty frame. */
const MOST_IDLE_STEPS = 100;

/** The xz decoder's codes for a check, a filter or a dictionary that it cannot handle, in a header that is sound. */
const XZ_UNSUPPORTED = /error code [2346]$/;

/** Node's decoder reads on from one member to the next, but stops without a word at a zero. A new one goes on from there. */
async function* gzip(packed: Chunks): AsyncGenerator<Buffer> {
  const source = packed[Symbol.asyncIterator]();
  const next = async (): Promise<Buffer | undefined> => (await source.next()).value;
  let chunk = await next();
  while (chunk) {
    const gunzip = createGunzip({ chunkSize: 65_536 });
    let fedBytes = 0;
    // One chunk at a time, so that whatever the decoder leaves is the end of `chunk`.
    const feed = async (): Promise<void> => {
      for (; chunk; chunk = await next()) {
        fedBytes += chunk.length;
        await new Promise((done) => gunzip.write(chunk, done));
        if (gunzip.destroyed || gunzip.bytesWritten < fedBytes) return;
      }
      gunzip.end();
    };
    feed().catch((error: Error) => gunzip.destroy(error));
    yield* gunzip;
    chunk &&= chunk.subarray(chunk.length - (fedBytes - gunzip.bytesWritten));
    while (chunk?.every((byte) => byte === 0)) chunk = await next();
    chunk &&= chunk.subarray(chunk.findIndex((byte) => byte !== 0));
  }
}

async function* bzip2(packed: Chunks, count: (unpackedBytes: number) => void): AsyncGenerator<Buffer> {
  // It works within `write`, on all that it has been given, and knows no back pressure.
  const stream = (await import("unbzip2-stream")).default();
  const ready: Buffer[] = [];
  let readyBytes = 0;
  let failure: unknown;
  stream.on("data", (block: Buffer) => {
    readyBytes += block.length;
    count(readyBytes);
    ready.push(block);
  });
  stream.on("error", (error: unknown) => {
    failure ??= error;
  });
  function* drain(): Generator<Buffer> {
    if (failure) throw failure;
    readyBytes = 0;
    for (const block of ready.splice(0))
      for (let at = 0; at < block.length; at += 65_536) yield block.subarray(at, at + 65_536);
  }
  for await (const chunk of packed) {
    stream.write(chunk);
    yield* drain();
  }
  stream.end();
  yield* drain();
}

/** The library stops without a word at the end of the first of several joined files, so each is given to it alone. */
async function* xz(packed: Chunks): AsyncGenerator<Uint8Array> {
  const { XzReadableStream } = (await import("xz-decompress")).default;
  const source = packed[Symbol.asyncIterator]();
  let held: Buffer = Buffer.alloc(0);
  let isAtEnd = false;
  async function* oneFile(): AsyncGenerator<Buffer> {
    for (let from = 1; ; from = 0) {
      while (!isAtEnd && held.length < 2 * XZ_HEADER.length) {
        const next = await source.next();
        if (next.done) isAtEnd = true;
        else held = Buffer.concat([held, next.value]);
      }
      const header = held.indexOf(XZ_HEADER, from);
      const part = held.subarray(0, header >= 0 ? header : isAtEnd ? held.length : -XZ_HEADER.length);
      held = held.subarray(part.length);
      if (part.length > 0) yield part;
      if (header >= 0 || isAtEnd) return;
    }
  }
  do {
    const parts = oneFile();
    const pull = async (reader: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
      const next = await parts.next();
      if (next.done) reader.close();
      else reader.enqueue(next.value);
    };
    yield* new XzReadableStream(new ReadableStream({ pull }, { highWaterMark: 0 }));
    for await (const rest of parts) if (rest.some((byte) => byte !== 0)) throw new Error("Something follows the end.");
  } while (held.length > 0);
}

async function* zstandard(packed: Chunks): AsyncGenerator<Uint8Array> {
  const decoder = new (await import("zstddec/stream")).ZSTDDecoder();
  await decoder.init();
  // The decoder cannot wait for input, but takes at most one chunk for each that it gives.
  const source = packed[Symbol.asyncIterator]();
  let waiting: Buffer | undefined;
  function* input(): Generator<Buffer> {
    for (let chunk = waiting; chunk; chunk = waiting) {
      waiting = undefined;
      yield chunk;
    }
  }
  const output = decoder.decodeStreaming(input());
  try {
    // On damaged data it gives nothing for ever.
    for (let idleSteps = 0; idleSteps < MOST_IDLE_STEPS; ) {
      waiting ??= (await source.next()).value;
      const hadInput = waiting !== undefined;
      const { done, value } = output.next();
      if (done) return;
      idleSteps = value.length > 0 || (hadInput && !waiting) ? 0 : idleSteps + 1;
      yield value;
    }
    throw new Error("The decoder is stuck.");
  } finally {
    // It frees its memory only when its input ends.
    waiting = undefined;
    try {
      for (let step = 0; step < 10 * MOST_IDLE_STEPS && !output.next().done; step++);
    } catch {
      // Ending early is a fault to it.
    }
  }
}

const PACKINGS: [magic: RegExp, name: string, unpack: Unpacker][] = [
  [/^1f8b/, "gzip", gzip],
  [/^425a683.(314159|177245)/, "bzip2", bzip2],
  [/^fd377a585a/, "xz", xz],
  [/^(28b52ffd|5.2a4d18)/, "Zstandard", zstandard],
];

/** How many of a file's first bytes tell how it is packed. */
export const MAGIC_BYTES = 8;

const packingOf = (start: Buffer) => PACKINGS.find(([magic]) => magic.test(start.toString("hex", 0, MAGIC_BYTES)));

/** Whether a file that begins so is packed in one of the ways that `unpacked` undoes. */
export function isPacked(start: Buffer): boolean {
  return packingOf(start) !== undefined;
}

/** A file's bytes, unpacked if `start` shows that they are packed. `maxBytes` takes the place of the limit on the ratio. */
export async function* unpacked(
  path: string,
  start: Buffer,
  chunks: Chunks,
  maxBytes?: number,
): AsyncGenerator<Buffer, void> {
  const [, name, unpack] = packingOf(start) ?? [];
  if (!unpack) return yield* chunks;
  let [packedBytes, givenBytes] = [0, 0];
  async function* counted(): AsyncGenerator<Buffer> {
    for await (const chunk of chunks) {
      packedBytes += chunk.length;
      yield chunk;
    }
  }
  function count(moreBytes: number): void {
    if (givenBytes + moreBytes <= (maxBytes ?? Math.max(RATIO_CHECKED_FROM_BYTES, packedBytes * MAX_RATIO))) return;
    if (maxBytes !== undefined) throw tooLarge(path, "unpacks to", maxBytes);
    throw new InputError(
      `${path}: unpacks to more than ${MAX_RATIO} times its size. If it is the right file, unpack it first.`,
    );
  }
  try {
    for await (const chunk of unpack(counted(), count)) {
      count(chunk.length);
      givenBytes += chunk.length;
      if (chunk.length > 0) yield Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
    }
  } catch (error) {
    // The first member's header is what told the packing, so this one is a later one's.
    if (unpack === gzip && messageOf(error) === "incorrect header check") {
      const remedy = "Copy or download the file again, or unpack it first to keep only what comes before.";
      throw new InputError(`${path}: the gzip data is followed by something that is not gzip. ${remedy}`);
    }
    if (unpack === xz && XZ_UNSUPPORTED.test(messageOf(error))) {
      const problem = "this xz file uses SHA-256, a filter or a dictionary size that cannot be read here";
      throw new InputError(`${path}: ${problem}. Unpack it first, with xz -d.`);
    }
    if (error instanceof InputError || (error as NodeJS.ErrnoException).code) throw error;
    const otherwise = unpack === zstandard ? " If it was packed with --long above 27, unpack it first." : "";
    throw new InputError(
      `${path}: the ${name} data is damaged, or ends too early. Copy or download the file again.${otherwise}`,
    );
  }
}
