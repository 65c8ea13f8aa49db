import { existsSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { InputError } from "../../../shared/base/errors.js";

/** The files that a path stands for: itself, or those that match it, with `2` before `10`. */
export async function filesOf(path: string): Promise<string[]> {
  if (existsSync(path) || !/[*?[{]/.test(path)) return [path];
  // A folder that exists is no pattern, whatever its name holds.
  let folder = dirname(path);
  while (!existsSync(folder) && folder !== dirname(folder)) folder = dirname(folder);
  const { glob } = await import("tinyglobby");
  const found = await glob(relative(folder, path).replaceAll(sep, "/"), { cwd: folder, expandDirectories: false });
  if (found.length === 0)
    throw new InputError(`${path}: no file matches this pattern. Check the path and its spelling.`);
  const padded = (name: string): string => `${name.replace(/\d+/g, (digits) => digits.padStart(20, "0"))}\0${name}`;
  return found.sort((a, b) => (padded(a) < padded(b) ? -1 : 1)).map((name) => join(folder, name));
}
