import { Packr } from "msgpackr";
import type { z } from "zod";
import { formatPath, type KeyPath } from "../base/errors.js";
import { Offence } from "../base/offence.js";

const packr = new Packr({ moreTypes: true, structuredClone: false });

/** A byte can decode to an object of fifty, so a frame's size alone does not bound the memory. */
const MOST_VALUES = 2 ** 25;
/** msgpackr's codes for undefined, a record's keys, a Set and a typed array. */
const PLAIN_EXTENSIONS = new Set([0x00, 0x72, 0x73, 0x74]);
/** The bytes after each token from 0xc4 to 0xdf. A negative number gives the bytes of a length, which follows. */
const TAIL_BYTES = [
  -1, -2, -4, -1, -2, -4, 4, 8, 1, 2, 4, 8, 1, 2, 4, 8, 1, 2, 4, 8, 16, -1, -2, -4, 2, 4, 2, 4,
] as const;
const LONGEST_FOREIGN_TEXT = 2000;

/** The bytes are good until the next call. */
export function encode(value: unknown): Buffer {
  return packr.pack(value);
}

/** Reads plain data from a source that is not trusted. */
export function decode(bytes: Buffer): unknown {
  try {
    if (isPlain(bytes)) return packr.unpack(bytes);
  } catch {
    // The decoder's own message quotes the bytes.
  }
  throw new Offence("sent a message that cannot be read");
}

/**
 * msgpackr has no switch for its extensions, which would build regular expressions, errors, cycles and numbers of any
 * length for whoever asks. So the tokens are walked first.
 */
function isPlain(bytes: Buffer): boolean {
  let at = 0;
  for (let values = 0; at < bytes.length; values++) {
    const token = bytes[at++]!;
    if (token === 0xc1 || values > MOST_VALUES) return false;
    if (token >= 0xa0 && token < 0xc0) at += token - 0xa0;
    if (token < 0xc4 || token > 0xdf) continue;
    let tail: number = TAIL_BYTES[token - 0xc4]!;
    if (tail < 0) [at, tail] = [at - tail, bytes.readUIntBE(at, -tail)];
    const isExtension = (token >= 0xc7 && token <= 0xc9) || (token >= 0xd4 && token <= 0xd8);
    if (isExtension && !PLAIN_EXTENSIONS.has(bytes[at++]!)) return false;
    at += tail;
  }
  return at === bytes.length;
}

/** The value itself, not zod's copy, if it has the shape. */
export function checked<Schema extends z.ZodType>(schema: Schema, value: unknown, noun: string): z.output<Schema> {
  const issue = schema.safeParse(value).error?.issues[0];
  if (!issue) return value as z.output<Schema>;
  const where = issue.path.length > 0 ? ` (at ${printable(formatPath(issue.path as KeyPath))})` : "";
  throw new Offence(`sent a malformed ${noun}${where}`);
}

/** Another party's text, without what could steer a terminal. */
export function printable(text: string): string {
  return text.slice(0, LONGEST_FOREIGN_TEXT).replace(/[\p{Cc}\p{Cf}]/gu, " ");
}
