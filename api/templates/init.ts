import { mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { InputError, messageOf } from "../../shared/base/errors.js";
import { PACKAGE_ROOT } from "../../shared/process/package-root.js";

const SCENARIO = "scenario.yaml";
const SCHEMA = "scenario.schema.json";

export interface StarterFile {
  path: string;
  /** A file that was there already is left as it is. */
  state: "written" | "same" | "different";
}

/**
 * Writes a scenario into a folder, or under a name that ends in `.yaml`, and beside it a plug-in of each of the kinds,
 * with its test. The schema is copied, because a path into the package would break when either of the two is moved.
 */
export function init(target: string, kinds: readonly string[]): { scenario: string; files: StarterFile[] } {
  if (/\.json$/i.test(target))
    throw new InputError(`${target}: JSON cannot hold the comments. Name a folder, or a file that ends in .yaml.`);
  const scenario = /\.ya?ml$/i.test(target) ? target : join(target, SCENARIO);
  const folder = dirname(scenario);
  const library = JSON.stringify(pathToFileURL(join(PACKAGE_ROOT, "dist", "index.js")).href);
  const fromTemplate = (name: string): string =>
    readFileSync(join(PACKAGE_ROOT, "templates", name), "utf8")
      .replaceAll(` ${SCENARIO} `, () => ` ${shellWord(basename(scenario))} `)
      .replace('"LIBRARY_URL"', () => library);

  const texts = new Map([[scenario, fromTemplate(SCENARIO)]]);
  texts.set(join(folder, SCHEMA), readFileSync(join(PACKAGE_ROOT, "dist", SCHEMA), "utf8"));
  const plugins = kinds.flatMap((kind) => [`my-${kind}.ts`, `my-${kind}.test.mjs`]);
  for (const name of plugins.length > 0 ? [...plugins, "simulate.mjs"] : [])
    texts.set(join(folder, name), fromTemplate(name));
  try {
    mkdirSync(folder, { recursive: true });
    return { scenario, files: [...texts].map(([path, text]) => ({ path, state: writeIfNew(path, text) })) };
  } catch (cause) {
    throw new InputError(`${folder}: cannot write there (${messageOf(cause)}). Name another folder.`, { cause });
  }
}

/** A path as it must be typed. */
export function shellWord(path: string): string {
  return /^[\w./:\\-]+$/.test(path) ? path : `"${path}"`;
}

function writeIfNew(path: string, text: string): StarterFile["state"] {
  try {
    writeFileSync(path, text, { flag: "wx" });
    return "written";
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    // Half a file would be kept as the user's by the next attempt.
    if (syscall === "write") rmSync(path);
    if (code !== "EEXIST") throw error;
    const isFile = statSync(path, { throwIfNoEntry: false })?.isFile();
    return isFile && readFileSync(path, "utf8") === text ? "same" : "different";
  }
}
