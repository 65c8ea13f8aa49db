import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { type Gunzip, gunzipSync } from "node:zlib";
import { InputError } from "../../../shared/base/errors.js";
import { PACKAGE_ROOT } from "../../../shared/process/package-root.js";
import { isGzip } from "./encoding.js";
import { isPacked } from "./unpack.js";

const PROGRAM = join(PACKAGE_ROOT, "dist", "unpack-process.js");
/** The limit on what a process prints counts its messages too. */
const MESSAGE_BYTES = 1e6;

/** The status with which the unpacking process ends when the fault is the file's. Its last line is then the message. */
export const REFUSED = 2;

/**
 * A whole file's bytes, unpacked as a stream's would be, to at most `maxBytes`.
 * Maps and scenarios are read synchronously and the decoders are asynchronous, so they run in a process of their own.
 */
export function unpackedWhole(path: string, bytes: Buffer, maxBytes: number): Buffer {
  if (!isPacked(bytes)) return bytes;
  const usual = isGzip(bytes) && plainGzip(bytes, maxBytes);
  if (usual) return usual;
  const options = { input: bytes, maxBuffer: maxBytes + MESSAGE_BYTES };
  const { status, signal, stdout, stderr, error } = spawnSync(
    process.execPath,
    [PROGRAM, path, `${maxBytes}`],
    options,
  );
  if (status === 0) return stdout;
  if (status === REFUSED) throw new InputError(stderr.toString().trimEnd().split("\n").at(-1)!);
  const reason = error?.message ?? `its decoder ended with ${signal ?? `status ${status}`}`;
  throw new InputError(`${path}: cannot be unpacked (${reason}). Unpack it first.`);
}

/** Spares the usual gzip file the start of a process. Gives nothing for one with a fault, or with bytes left over. */
function plainGzip(bytes: Buffer, maxOutputLength: number): Buffer | undefined {
  try {
    // With `info`, the result is not the buffer that Node's types promise.
    const result: unknown = gunzipSync(bytes, { maxOutputLength, info: true });
    const { buffer, engine } = result as { buffer: Buffer; engine: Gunzip };
    return engine.bytesWritten === bytes.length ? buffer : undefined;
  } catch {
    // The process meets the same fault, and words it.
    return undefined;
  }
}
