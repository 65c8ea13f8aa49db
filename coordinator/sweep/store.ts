import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { nanoid } from "nanoid";
import { messageOf, RunError } from "../../shared/errors.js";
import type { Results } from "../../shared/results.js";
import type { NetworkMap } from "../report/network-map.js";

export const RUNS_FOLDER = "runs";

/** All that a sweep needs of a finished run, so that merging takes neither the scenario nor its files. */
export interface KeptRun {
  key: string;
  results: Results;
  map: NetworkMap;
  warnings: string[];
}

/** Gzip's checksum is what tells a damaged run from a sound one. */
export function packRun(run: KeptRun): Uint8Array {
  return gzipSync(JSON.stringify(run), { level: 1 });
}

/** The finished runs of a sweep: in its folder, or without one, in memory. */
export class RunStore {
  private readonly inMemory = new Map<string, Uint8Array>();

  constructor(private readonly folder: string | undefined) {}

  keep(key: string, packed: Uint8Array): void {
    if (this.folder === undefined) {
      this.inMemory.set(key, packed);
      return;
    }
    const path = join(this.folder, fileOf(key));
    // Shards may share the folder. It is not flushed: a run that a power cut damages is only done again.
    const staged = `${path}.${nanoid(8)}.part`;
    try {
      mkdirSync(join(this.folder, RUNS_FOLDER), { recursive: true });
      writeFileSync(staged, packed);
      renameSync(staged, path);
    } catch (error) {
      rmSync(staged, { force: true });
      throw new RunError(`Could not keep a run in ${this.folder}: ${messageOf(error)}`, { cause: error });
    }
  }

  /** Nothing if the run is missing or damaged: either way it has to be done. */
  read(key: string): KeptRun | undefined {
    try {
      const packed = this.folder === undefined ? this.inMemory.get(key) : readFileSync(join(this.folder, fileOf(key)));
      const run: KeptRun | undefined = packed && JSON.parse(gunzipSync(packed).toString());
      return run?.key === key ? run : undefined;
    } catch {
      return undefined;
    }
  }
}

const fileOf = (key: string): string => join(RUNS_FOLDER, `${key}.json.gz`);
