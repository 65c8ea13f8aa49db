import { createHash } from "node:crypto";
import { existsSync, readFileSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { InputError } from "../../../shared/base/errors.js";
import { checkFolder, writeFolder } from "../../results/output/folder.js";

export const SPEC_ENDING = ".vl.json";

/** One figure's files, by their endings. */
export interface FigureFiles {
  name: string;
  contents: Map<string, string | Buffer>;
}

/** Version control may have changed the ends of a text's lines. */
function hashOf(content: string | Buffer): string {
  return createHash("sha256")
    .update(Buffer.from(content).toString("latin1").replaceAll("\r\n", "\n"), "latin1")
    .digest("hex");
}

/** Beside each figure lie the hashes of its files as they were written. Only so can an edit be seen in any of them. */
const hashesFile = (name: string): string => `.${name}.hashes`;

function hashesOf(folder: string, name: string): Map<string, string> {
  const path = join(folder, hashesFile(name));
  const text = existsSync(path) ? readFileSync(path, "utf8") : "";
  return new Map([...text.matchAll(/^([0-9a-f]{64}) {2}([^\r\n]+)/gm)].map(([, hash, file]) => [file!, hash!]));
}

function refusal(path: string, wasOurs: boolean): InputError {
  const spec = path.replace(/\.csv$/, SPEC_ENDING);
  const canDraw = spec.endsWith(SPEC_ENDING) && existsSync(spec);
  return new InputError(
    `${path} ${wasOurs ? "has been edited" : "is not from cachefed plot"}, and would be lost. Choose another --name, or delete the file.` +
      (wasOurs && canDraw ? ` To draw it as it is: cachefed plot ${spec}` : ""),
  );
}

/** Writes all files or none. A file is replaced only if it is as Cachefed wrote it. */
export function writeFigures(folder: string, figures: readonly FigureFiles[]): void {
  checkFolder(folder, [], new Set());
  const files = new Map<string, string | Buffer>();
  const replaceable = new Map<string, (string | undefined)[]>();
  const isUntouched = (path: string): boolean =>
    statSync(path).isFile() && (replaceable.get(basename(path))?.includes(hashOf(readFileSync(path))) ?? true);
  for (const { name, contents } of figures) {
    const hashes = hashesOf(folder, name);
    for (const [ending, content] of contents) {
      const [file, path] = [name + ending, join(folder, name + ending)];
      replaceable.set(file, [hashes.get(file), hashOf(content)]);
      if (existsSync(path) && !isUntouched(path)) throw refusal(path, hashes.has(file));
      files.set(file, content);
      hashes.set(file, hashOf(content));
    }
    files.set(hashesFile(name), [...hashes].map(([file, hash]) => `${hash}  ${file}\n`).join(""));
  }
  writeFolder(folder, files, isUntouched);
}
