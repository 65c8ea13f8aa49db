import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { nanoid } from "nanoid";
import { messageOf, RunError } from "../../../shared/base/errors.js";
import type { Results } from "../../../shared/results/results.js";
import type { NetworkMap } from "../../results/map/network-map.js";
import { jsonLines, parseJson, piecesOf } from "../../results/output/json.js";

export const RUNS_FOLDER = "runs";

/** All that a sweep needs of a finished run, so that merging takes neither the scenario nor its files. */
export interface KeptRun {
  key: string;
  results: Results;
  map: NetworkMap;
  warnings: string[];
}

/** Gzip's checksum is what tells a damaged run from a sound one. Its members in a row are one file. */
export function packRun(run: KeptRun): Uint8Array {
  return Buffer.concat(Array.from(piecesOf(jsonLines(run)), (piece) => gzipSync(piece, { level: 1 })));
}

/** The finished runs of a sweep: in its folder, or without one or while that takes no more, in memory. */
export class RunStore {
  private readonly inMemory = new Map<string, Uint8Array>();

  constructor(private readonly folder: string | undefined) {}

  keep(key: string, packed: Uint8Array): void {
    this.inMemory.set(key, packed);
    try {
      this.write(key);
    } catch {
      // The sweep goes on, so that its table can be printed. `flush` tries again, and tells.
    }
  }

  /** Throws if a run is still not in the folder. */
  flush(): void {
    for (const key of this.inMemory.keys()) this.write(key);
  }

  /** Nothing if the run is missing or damaged: either way it has to be done. */
  read(key: string): KeptRun | undefined {
    try {
      const packed = this.inMemory.get(key) ?? (this.folder && readFileSync(join(this.folder, fileOf(key))));
      const run = packed ? (parseJson(gunzipSync(packed)) as KeptRun) : undefined;
      return run?.key === key ? run : undefined;
    } catch {
      return undefined;
    }
  }

  private write(key: string): void {
    if (this.folder === undefined) return;
    const path = join(this.folder, fileOf(key));
    // Shards may share the folder. It is not flushed: a run that a power cut damages is only done again.
    const staged = `${path}.${nanoid(8)}.part`;
    try {
      mkdirSync(join(this.folder, RUNS_FOLDER), { recursive: true });
      writeFileSync(staged, this.inMemory.get(key)!);
      renameSync(staged, path);
      this.inMemory.delete(key);
    } catch (error) {
      if (existsSync(staged)) rmSync(staged);
      throw new RunError(`Could not keep a run in ${this.folder}: ${messageOf(error)}`, { cause: error });
    }
  }
}

const fileOf = (key: string): string => join(RUNS_FOLDER, `${key}.json.gz`);
