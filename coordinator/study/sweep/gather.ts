import { existsSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { InputError } from "../../../shared/base/errors.js";
import { runsOf } from "./grid.js";
import { runKey } from "./keys.js";
import { MANIFEST_FILE, type Manifest, readManifest, writeManifest } from "./manifest.js";
import { packRun, RunStore } from "./store.js";

/** The manifest that all these folders have. */
export function commonManifest(folders: readonly string[]): Manifest {
  const [manifest, ...others] = folders.map(manifestOf);
  const stranger = others.findIndex((other) => !isDeepStrictEqual(other, manifest));
  if (stranger >= 0) {
    throw new InputError(
      `${folders[0]} and ${folders[stranger + 1]} hold different sweeps. ` +
        "Every shard needs the same scenario, flags, input files, plug-ins and version of Cachefed.",
    );
  }
  return manifest!;
}

/** Brings the finished runs of one sweep's folders into `out`, which may be one of them. */
export function gather(manifest: Manifest, folders: readonly string[], out: string): void {
  writeManifest(out, manifest);
  const store = new RunStore(out);
  const sources = folders.filter((folder) => folder !== out).map((folder) => new RunStore(folder));
  for (const { point, seed } of sources.length > 0 ? runsOf(manifest) : []) {
    const key = runKey(manifest.pointKeys[point]!, seed);
    if (store.read(key)) continue;
    for (const source of sources) {
      const run = source.read(key);
      if (!run) continue;
      store.keep(key, packRun(run));
      store.flush();
      break;
    }
  }
}

function manifestOf(folder: string): Manifest {
  const manifest = readManifest(folder);
  if (manifest) return manifest;
  throw new InputError(
    existsSync(join(folder, MANIFEST_FILE))
      ? `${join(folder, MANIFEST_FILE)} is damaged. Run the sweep or a shard there again, which keeps its finished runs.`
      : `${folder} holds no sweep: it has no ${MANIFEST_FILE}. Name a folder that was given to sweep as --out.`,
  );
}
