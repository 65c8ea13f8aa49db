import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import path, { dirname, join, type PlatformPath } from "node:path";
import { nanoid } from "nanoid";
import { InputError, messageOf, RunError, UnwrittenResults } from "../../../shared/base/errors.js";
import { piecesOf, type Text } from "./json.js";
import { isOwnFile, isOwnName } from "./own-files.js";

const STAGED = /^(.+)\.[\w-]{8}\.part$/;

/** Gives the output once `write` has written it. A failure to write does not lose it. */
export async function written<Output>(output: Output, write: () => unknown): Promise<Output> {
  try {
    await write();
    return output;
  } catch (error) {
    throw new UnwrittenResults(output, error);
  }
}

/** The folder, or else the nearest above it that exists. On Windows there is none if the drive is missing. */
export function nearestExisting(folder: string, { resolve, dirname }: PlatformPath = path): string {
  let nearest = resolve(folder);
  for (; !existsSync(nearest); nearest = dirname(nearest)) {
    if (dirname(nearest) === nearest)
      throw new InputError(`${folder}: ${nearest} does not exist. Choose another folder.`);
  }
  return nearest;
}

/** Refuses, before any time is spent, a folder that cannot take these files or where one would replace a user's own. */
export function checkFolder(
  folder: string,
  files: readonly string[],
  inputs: ReadonlySet<string>,
  writer = "an earlier run",
): void {
  const existing = nearestExisting(folder);
  if (!statSync(existing).isDirectory()) throw new InputError(`${existing} is a file. Results need a folder.`);
  try {
    accessSync(existing, constants.W_OK);
  } catch {
    throw new InputError(`${folder}: no permission to write there. Choose another folder for the results.`);
  }
  const read = new Set([...inputs].filter(existsSync).map((path) => realpathSync(path)));
  for (const path of files.map((file) => join(folder, file)).filter(existsSync)) {
    if (statSync(path).isDirectory())
      throw new InputError(`${path} is a folder. Move it, or choose another for the results.`);
    if (read.has(realpathSync(path))) {
      throw new InputError(`${path} is an input of this run, and the results would replace it. Choose another folder.`);
    }
    if (isForeign(path)) {
      throw new InputError(`${path} is not from ${writer}, and would be lost. Move it, or choose another folder.`);
    }
  }
}

function isForeign(path: string, isOwn = isOwnFile): boolean {
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats !== undefined && !(stats.isFile() && isOwn(path));
}

/**
 * Writes all files under other names, and only then moves them into place, so a failure leaves earlier ones intact.
 * A file without text is one that this run lacks: an earlier run's is removed. A user's own is never replaced or
 * removed, even if it came after `checkFolder`.
 */
export function writeFolder(
  folder: string,
  files: Iterable<[name: string, text: Text | Uint8Array | undefined]>,
  isOwn = isOwnFile,
): void {
  const suffix = `.${nanoid(8)}.part`;
  const staged: string[] = [];
  const outdated: string[] = [];
  try {
    for (const [name, text] of files) {
      const path = join(folder, name);
      if (text === undefined) {
        outdated.push(path);
        continue;
      }
      mkdirSync(dirname(path), { recursive: true });
      staged.push(path);
      writeText(path + suffix, text);
    }
    const foreign = staged.find((path) => isForeign(path, isOwn));
    if (foreign) throw new Error(`${foreign} is not from an earlier run, and would be lost.`);
    for (const path of outdated) if (!isForeign(path, isOwn)) rmSync(path, { force: true });
    for (const path of staged) renameSync(path + suffix, path);
  } catch (error) {
    for (const path of staged) rmSync(path + suffix, { force: true });
    throw new RunError(`Could not write the results to ${folder}: ${messageOf(error)}`, { cause: error });
  }
}

/** Removes what a process left that was killed while it wrote. Nobody else may be using the folder. */
export function removeStaged(folder: string): void {
  for (const name of readdirSync(folder))
    if (isOwnName(STAGED.exec(name)?.[1] ?? "")) rmSync(join(folder, name), { force: true });
}

function writeText(path: string, text: Text | Uint8Array): void {
  const file = openSync(path, "w");
  try {
    for (const piece of text instanceof Uint8Array ? [text] : piecesOf(text)) writeFileSync(file, piece);
    fsyncSync(file);
  } finally {
    closeSync(file);
  }
}
