import { createHash } from "node:crypto";
import { createReadStream, statSync } from "node:fs";
import { createRequire } from "node:module";
import { BUILD_ID } from "../../../shared/net/build.js";
import { RESULTS_VERSION } from "../../../shared/results/results.js";
import { readError } from "../../input/text/file-errors.js";

export const PRODUCT_VERSION: string = createRequire(import.meta.url)("cachefed/package.json").version;

const sha256 = (value: unknown): string => createHash("sha256").update(JSON.stringify(value)).digest("hex");

/** A hash of the scenario's keys that can change a run's results, other than the seed. */
export function hashScenario(scenario: Record<string, unknown>): string {
  const { name, description, seed, baseline, sweep, replications, ...model } = scenario;
  // JSON would write an infinite number as it writes null.
  return sha256(
    JSON.stringify(model, (_, value) => (value === Infinity || value === -Infinity ? [`${value}`] : value)),
  );
}

/** The name under which a run is kept. */
export function runKey(pointKey: string, seed: number): string {
  return sha256([pointKey, seed]).slice(0, 32);
}

function stampOf(path: string): string {
  const stats = statSync(path, { throwIfNoEntry: false });
  return `${stats?.size} ${stats?.mtimeMs}`;
}

/** The contents of a sweep's input files. Each is read once, however many points name it. */
export class Fingerprints {
  private readonly files = new Map<string, { hash: string; stamp: string }>();

  get paths(): Set<string> {
    return new Set(this.files.keys());
  }

  /** Covers all that decides a point's results but the seed. It holds no folder, so it is the same on any machine. */
  async pointKey(scenarioHash: string, paths: readonly string[]): Promise<string> {
    const hashes: string[] = [];
    for (const path of paths) hashes.push(await this.hashOf(path));
    return sha256([PRODUCT_VERSION, BUILD_ID, RESULTS_VERSION, scenarioHash, hashes]);
  }

  /** A file that was written since it was hashed. A run that may have read it must not be kept under the old key. */
  changedAmong(paths: readonly string[]): string | undefined {
    return paths.find((path) => this.files.get(path)?.stamp !== stampOf(path));
  }

  private async hashOf(path: string): Promise<string> {
    const known = this.files.get(path);
    if (known) return known.hash;
    const stamp = stampOf(path);
    const content = createHash("sha256");
    try {
      for await (const chunk of createReadStream(path)) content.update(chunk);
    } catch (error) {
      throw readError(path, error);
    }
    const hash = content.digest("hex");
    this.files.set(path, { hash, stamp });
    return hash;
  }
}
