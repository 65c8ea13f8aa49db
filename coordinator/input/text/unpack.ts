import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { InputError } from "../../../shared/base/errors.js";

type Chunks = AsyncIterable<Buffer>;
/** `count` hears of each chunk as soon as it is unpacked, and throws if that is too much. */
type Unpacker = (packed: Chunks, count: (unpackedBytes: number) => void) => AsyncIterable<Uint8Array>;

/** Gzip reaches 1,032 on one repeated byte, and the others far more. A real trace has 5 to 50. */
const MAX_RATIO = 500;
const RATIO_CHECKED_FROM_BYTES = 16e6;
const XZ_HEADER = Buffer.from("fd377a585a0000", "hex");
/** On a sound file the Zstandard decoder neither takes nor gives anything only at the end of an empty frame. */
const MOST_IDLE_STEPS = 100;

async function* gzip(packed: Chunks): AsyncGenerator<Buffer> {
  const gunzip = createGunzip({ chunkSize: 65_536 });
  // A failure also destroys `gunzip`, and so is thrown by the loop.
  pipeline(packed, gunzip, () => {});
  yield* gunzip;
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

/** A file's bytes, unpacked if `start` shows that they are packed. */
export async function* unpacked(path: string, start: Buffer, chunks: Chunks): AsyncGenerator<Buffer, void> {
  const [, name, unpack] = PACKINGS.find(([magic]) => magic.test(start.toString("hex", 0, MAGIC_BYTES))) ?? [];
  if (!unpack) return yield* chunks;
  let [packedBytes, givenBytes] = [0, 0];
  async function* counted(): AsyncGenerator<Buffer> {
    for await (const chunk of chunks) {
      packedBytes += chunk.length;
      yield chunk;
    }
  }
  function count(moreBytes: number): void {
    if (givenBytes + moreBytes <= Math.max(RATIO_CHECKED_FROM_BYTES, packedBytes * MAX_RATIO)) return;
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
    if (error instanceof InputError || (error as NodeJS.ErrnoException).code) throw error;
    const otherwise = unpack === zstandard ? " If it was packed with --long above 27, unpack it first." : "";
    throw new InputError(
      `${path}: the ${name} data is damaged, or ends too early. Copy or download the file again.${otherwise}`,
    );
  }
}
