import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { InputError } from "../../../shared/base/errors.js";
import { formatBytes } from "../../../shared/base/units.js";
import { Decoder, isGzip } from "./encoding.js";
import { readError } from "./file-errors.js";

const DEFAULT_MAX_BYTES = 256e6;
const CHUNK_BYTES = 65_536;

/**
 * A whole file as text whose lines end in LF, whatever its encoding and whether or not it is gzipped.
 * `maxBytes` (256 MB by default) limits the file both as it lies and unpacked. Every failure is an `InputError`.
 */
export function readText(path: string, options: { maxBytes?: number; note?: (line: string) => void } = {}): string {
  const { maxBytes = DEFAULT_MAX_BYTES, note } = options;
  let bytes: Buffer;
  try {
    bytes = readBytes(path, maxBytes);
    if (isGzip(bytes)) bytes = gunzipSync(bytes, { maxOutputLength: maxBytes });
  } catch (error) {
    const isBomb = (error as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE";
    throw isBomb ? tooLarge(path, "unpacks to", maxBytes) : readError(path, error);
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

function tooLarge(path: string, verb: string, maxBytes: number): InputError {
  const limit = `more than ${formatBytes(maxBytes)}, the limit for this kind of file`;
  return new InputError(`${path}: ${verb} ${limit}. Check that it is the right file, or cut it down.`);
}
