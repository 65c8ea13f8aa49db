// A snapshot's bytes: two lengths, a JSON header, a tape of numbers, and the contents of the typed arrays.
import { grown } from "../../tables/columns.js";
import { SnapshotMismatch } from "./errors.js";

const LENGTHS_BYTES = 16;
const PIECE_BYTES = 2 ** 22;
const double = new Float64Array(1);
const doubleBytes = new Uint8Array(double.buffer);

/** A snapshot's bytes, wherever they lie. They can be more than one array holds, or than memory has room for twice. */
export interface StoredBytes {
  readonly length: number;
  subarray(from: number, to: number): Uint8Array;
}

export class TapeWriter {
  private tape = new Uint8Array(2 ** 16);
  private length = 0;
  /** Views of live memory, which is never copied whole. */
  private readonly blocks: Uint8Array[] = [];

  /** A whole number from 0 to 2^53, seven bits to a byte. */
  count(value: number): void {
    if (this.length + 8 > this.tape.length) this.tape = grown(this.tape, this.length + 8);
    let rest = value;
    for (; rest >= 128; rest = Math.floor(rest / 128)) this.tape[this.length++] = (rest & 127) | 128;
    this.tape[this.length++] = rest;
  }

  double(value: number): void {
    if (this.length + 8 > this.tape.length) this.tape = grown(this.tape, this.length + 8);
    double[0] = value;
    for (let at = 0; at < 8; at++) this.tape[this.length++] = doubleBytes[at]!;
  }

  /** Columns grow by doubling, so many end in zeros, which are left out. */
  buffer(buffer: ArrayBuffer): void {
    const bytes = new Uint8Array(buffer);
    let used = bytes.length;
    while (used > 0 && bytes[used - 1] === 0) used--;
    this.count(bytes.length);
    this.count(used);
    this.blocks.push(used === bytes.length ? bytes : bytes.subarray(0, used));
  }

  /** The snapshot in parts, which are good until the simulation goes on. */
  finish(header: object): Uint8Array[] {
    const text = new TextEncoder().encode(JSON.stringify(header));
    const lengths = new Uint8Array(Float64Array.of(text.length, this.length).buffer);
    return [lengths, text, this.tape.subarray(0, this.length), ...this.blocks];
  }
}

export class TapeReader {
  readonly header: unknown;
  private readonly tape: Uint8Array;
  private at = 0;
  private blockAt: number;

  constructor(private readonly bytes: StoredBytes) {
    if (bytes.length < LENGTHS_BYTES) throw cutShort();
    const [textBytes, tapeBytes] = new Float64Array(Uint8Array.from(bytes.subarray(0, LENGTHS_BYTES)).buffer);
    const tapeAt = LENGTHS_BYTES + textBytes!;
    this.blockAt = tapeAt + tapeBytes!;
    if (!(this.blockAt <= bytes.length)) throw cutShort();
    this.header = JSON.parse(new TextDecoder().decode(bytes.subarray(LENGTHS_BYTES, tapeAt)));
    this.tape = bytes.subarray(tapeAt, this.blockAt);
  }

  get isAtEnd(): boolean {
    return this.at === this.tape.length && this.blockAt === this.bytes.length;
  }

  count(): number {
    let value = 0;
    for (let scale = 1; this.at < this.tape.length; scale *= 128) {
      const byte = this.tape[this.at++]!;
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
    throw cutShort();
  }

  double(): number {
    for (let at = 0; at < 8; at++) doubleBytes[at] = this.tape[this.at++]!;
    return double[0]!;
  }

  buffer(): ArrayBuffer {
    const bytes = new Uint8Array(new ArrayBuffer(this.count()));
    const end = this.blockAt + this.count();
    if (end > this.bytes.length) throw cutShort();
    for (let from = this.blockAt; from < end; from += PIECE_BYTES) {
      bytes.set(this.bytes.subarray(from, Math.min(from + PIECE_BYTES, end)), from - this.blockAt);
    }
    this.blockAt = end;
    return bytes.buffer;
  }
}

function cutShort(): SnapshotMismatch {
  return new SnapshotMismatch("The saved state is cut short.");
}
