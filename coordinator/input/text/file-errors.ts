import { readdirSync } from "node:fs";
import { basename, dirname } from "node:path";
import { InputError, messageOf, nearestTo } from "../../../shared/base/errors.js";
import { formatBytes } from "../../../shared/base/units.js";

/** A fault on a line of a file. */
export function lineError(path: string, line: number, problem: string): InputError {
  return new InputError(`${path}:${line}: ${problem}`);
}

/** For a file beyond its limit. `verb` says whether as it lies, or unpacked. */
export function tooLarge(path: string, verb: "holds" | "unpacks to", maxBytes: number): InputError {
  const limit = `more than ${formatBytes(maxBytes)}, the limit for this kind of file`;
  return new InputError(`${path}: ${verb} ${limit}. Check that it is the right file, or cut it down.`);
}

const NO_SUCH_FILE = "there is no such file. Check the path and its spelling.";
const NOT_PERMITTED = "you may not read this file. Check its permissions.";
const PROBLEMS: Record<string, string> = {
  ENOENT: NO_SUCH_FILE,
  ENOTDIR: NO_SUCH_FILE,
  EISDIR: "this is a folder. Name a file in it.",
  EACCES: NOT_PERMITTED,
  EPERM: NOT_PERMITTED,
  Z_BUF_ERROR: "the gzip data ends too early. Copy or download the file again.",
  Z_DATA_ERROR: "the gzip data is damaged. Copy or download the file again.",
};

/** Words a failure of the file system or of gzip for the user. */
export function readError(path: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  const problem = PROBLEMS[(error as NodeJS.ErrnoException).code ?? ""];
  const meant = problem === NO_SUCH_FILE ? similarFile(path) : undefined;
  if (meant) return new InputError(`${path}: there is no such file. Did you mean "${meant}"?`);
  return new InputError(`${path}: ${problem ?? `cannot be read (${messageOf(error)}).`}`);
}

function similarFile(path: string): string | undefined {
  const name = basename(path);
  try {
    // A link that leads nowhere is listed under the very name.
    const others = readdirSync(dirname(path)).filter((other) => other !== name);
    return nearestTo(name, others);
  } catch {
    // The folder is missing too, or may not be listed.
    return undefined;
  }
}
