import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { Decoder } from "./encoding.js";
import { readError, tooLarge } from "./file-errors.js";
import { unpackedWhole } from "./unpack-whole.js";

const DEFAULT_MAX_BYTES = 256e6;
const CHUNK_BYTES = 65_536;

/**
 * A whole file as text whose lines end in LF, whatever its encoding and whether or not it is packed.
 * `maxBytes` (256 MB by default) limits the file both as it lies and unpacked. Every failure is an `InputError`.
 */
export function readText(path: string, options: { maxBytes?: number; note?: (line: string) => void } = {}): string {
  const { maxBytes = DEFAULT_MAX_BYTES, note } = options;
  let bytes: Buffer;
  try {
    bytes = unpackedWhole(path, readBytes(path, maxBytes), maxBytes);
  } catch (error) {
    throw readError(path, error);
  }
  return new Decoder(path, bytes, note).decode(bytes, true);
}

function readBytes(path: string, maxBytes: number): Buffer {
  const file = openSync(path, "r");
  try {
    const stats = fstatSync(file);
    if (stats.isFile() && stats.size > maxBytes) throw tooLarge(path, "holds", maxBytes);
    // A pipe does not tell its size, so the bytes are counted as well.
    const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
    const chunks: Buffer[] = [];
    for (let totalBytes = 0; totalBytes <= maxBytes; ) {
      const length = readSync(file, buffer);
      if (length === 0) return Buffer.concat(chunks);
      chunks.push(Buffer.from(buffer.subarray(0, length)));
      totalBytes += length;
    }
    throw tooLarge(path, "holds", maxBytes);
  } finally {
    closeSync(file);
  }
}
