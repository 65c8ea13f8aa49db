// The program that unpacks its standard input: `node unpack-process.js PATH MAX_BYTES`. The path is only for messages.

import { buffer } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { readError } from "./file-errors.js";
import { unpacked } from "./unpack.js";
import { REFUSED } from "./unpack-whole.js";

const CHUNK_BYTES = 65_536;

const [path = "", maxBytes] = process.argv.slice(2);
const packed = await buffer(process.stdin);

async function* chunks(): AsyncGenerator<Buffer> {
  for (let at = 0; at < packed.length; at += CHUNK_BYTES) yield packed.subarray(at, at + CHUNK_BYTES);
}

try {
  await pipeline(unpacked(path, packed, chunks(), Number(maxBytes)), process.stdout);
} catch (error) {
  process.stderr.write(`${readError(path, error).message}\n`);
  process.exitCode = REFUSED;
}
