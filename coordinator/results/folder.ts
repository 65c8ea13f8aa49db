import {
  accessSync,
  constants,
  existsSync,
  mkdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import { nanoid } from "nanoid";
import { InputError, messageOf, RunError } from "../../shared/errors.js";

/** Any of these shows that a run, a sweep or a reproduction has written to a folder before. */
const SIGNS_OF_RESULTS = [
  "results.json",
  "run.json",
  "scenario.resolved.yaml",
  "manifest.json",
  "runs",
  "comparison.csv",
];

/** Refuses, before any time is spent, a folder that cannot take these files or where one would replace a user's own. */
export function checkFolder(folder: string, files: readonly string[], inputs: ReadonlySet<string>): void {
  let existing = resolve(folder);
  while (!existsSync(existing)) existing = dirname(existing);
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
    if (!SIGNS_OF_RESULTS.some((sign) => existsSync(join(folder, sign)))) {
      throw new InputError(`${path} is not from an earlier run, and would be lost. Move it, or choose another folder.`);
    }
  }
}

/**
 * Writes all files under other names, and only then moves them into place, so a failure leaves earlier ones intact.
 * A file without text is one that this run lacks: an earlier run's is removed.
 */
export function writeFolder(folder: string, files: Iterable<[name: string, text: string | undefined]>): void {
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
      writeFileSync(path + suffix, text, { flush: true });
    }
    for (const path of outdated) rmSync(path, { force: true });
    for (const path of staged) renameSync(path + suffix, path);
  } catch (error) {
    for (const path of staged) rmSync(path + suffix, { force: true });
    throw new RunError(`Could not write the results to ${folder}: ${messageOf(error)}`, { cause: error });
  }
}
