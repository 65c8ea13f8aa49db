import { closeSync, fstatSync, openSync, readSync, writeSync } from "node:fs";
import type { StoredBytes } from "./snapshot/tape.js";

const PIECE_BYTES = 2 ** 22;

/** The rest of a file from some place on. It is read as it is asked for, until `close`. */
export class FileBytes implements StoredBytes {
  length: number;
  private readonly file: number;
  private start = 0;

  constructor(path: string) {
    this.file = openSync(path, "r");
    this.length = fstatSync(this.file).size;
  }

  subarray(from: number, to: number): Buffer {
    const bytes = Buffer.allocUnsafe(Math.min(to, this.length) - from);
    for (let at = 0; at < bytes.length; ) {
      const read = readSync(this.file, bytes, at, Math.min(PIECE_BYTES, bytes.length - at), this.start + from + at);
      if (read === 0) throw new Error("The file has become shorter.");
      at += read;
    }
    return bytes;
  }

  /** Gives the first bytes, and leaves the rest. */
  take(count: number): Buffer {
    const bytes = this.subarray(0, count);
    this.start += bytes.length;
    this.length -= bytes.length;
    return bytes;
  }

  *pieces(): Generator<Uint8Array> {
    for (let from = 0; from < this.length; from += PIECE_BYTES) yield this.subarray(from, from + PIECE_BYTES);
  }

  close(): void {
    closeSync(this.file);
  }
}

/** The same bytes in pieces of one size, each of which is good until the next is asked for. */
export function* piecesOf(parts: readonly Uint8Array[]): Generator<Uint8Array> {
  const piece = new Uint8Array(PIECE_BYTES);
  let filled = 0;
  for (const part of parts) {
    for (let from = 0; from < part.length; ) {
      const count = Math.min(part.length - from, PIECE_BYTES - filled);
      piece.set(part.subarray(from, from + count), filled);
      from += count;
      filled = (filled + count) % PIECE_BYTES;
      if (filled === 0) yield piece;
    }
  }
  yield piece.subarray(0, filled);
}

export function writeAt(file: number, position: number, bytes: Uint8Array): void {
  for (let at = 0; at < bytes.length; ) at += writeSync(file, bytes, at, bytes.length - at, position + at);
}
