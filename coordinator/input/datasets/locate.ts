import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import envPaths from "env-paths";
import { KeyError, suggest } from "../../../shared/base/errors.js";
import { show } from "../../../shared/scenario/fields.js";
import { DATASETS } from "./registry.js";

/** Where downloaded datasets are kept. */
export function cacheFolder(): string {
  return resolve(process.env.CACHEFED_CACHE || envPaths("cachefed", { suffix: "" }).cache);
}

/** Whether what was given as a path is no file, but a dataset's name. */
export function meansDataset(name: string, path: string): boolean {
  return DATASETS.some((known) => known.name === name) && !existsSync(path);
}

/** The file to read for a scenario's `dataset`: under `CACHEFED_DATA`, or else in the cache folder. */
export function locateDataset(name: string): string {
  const dataset = DATASETS.find((known) => known.name === name);
  if (dataset === undefined) {
    const names = DATASETS.map((known) => known.name);
    throw new KeyError(["dataset"], `unknown dataset ${show(name)}. ${suggest(name, names)}`);
  }
  const own = process.env.CACHEFED_DATA;
  const folders = own ? [resolve(own), cacheFolder()] : [cacheFolder()];
  // All of its files, or a map without its weights would quietly route in another way.
  const folder = folders.find((folder) => dataset.files.every(({ file }) => existsSync(join(folder, file))));
  if (folder === undefined) {
    throw new KeyError(
      ["dataset"],
      `${name} is not in ${folders.join(" or ")}. Download it: cachefed data get ${name}`,
    );
  }
  return join(folder, dataset.files[0]!.file);
}
