import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { InputError } from "../../../shared/base/errors.js";
import { isMapping } from "../../../shared/scenario/fields.js";
import { writeFolder } from "../../results/output/folder.js";
import { type Grid, pointCount } from "./grid.js";
import { PRODUCT_VERSION } from "./keys.js";

export const MANIFEST_FILE = "manifest.json";
const KIND = "cachefed-sweep";
const VERSION = 1;

/** What a sweep's folder is meant to hold. Every shard of a sweep writes the same one. */
export interface Manifest extends Grid {
  /** For each point, the hash from which its runs' keys come. */
  pointKeys: string[];
}

const schema = z
  .object({
    name: z.string(),
    axes: z.array(z.object({ path: z.string(), values: z.array(z.unknown()).min(1) })),
    replications: z.int().min(1).max(100_000),
    seed: z.int(),
    baseline: z.record(z.string(), z.unknown()),
    pointKeys: z.array(z.string()),
  })
  .refine((manifest) => manifest.pointKeys.length === pointCount(manifest));

/** The same for all shards of one sweep, and for no other. */
export function identityOf({ name, axes, replications, seed, baseline, pointKeys }: Manifest): string {
  return createHash("sha256")
    .update(JSON.stringify([name, axes, replications, seed, baseline, pointKeys]))
    .digest("hex");
}

export function writeManifest(folder: string, manifest: Manifest): void {
  const text = JSON.stringify({ kind: KIND, version: VERSION, cachefed: PRODUCT_VERSION, ...manifest }, null, 2);
  writeFolder(folder, [[MANIFEST_FILE, `${text}\n`]]);
}

/** Nothing if there is none, or a damaged one. Refuses another program's, and one of another version. */
export function readManifest(folder: string): Manifest | undefined {
  const path = join(folder, MANIFEST_FILE);
  if (!existsSync(path)) return undefined;
  let value: unknown;
  try {
    value = JSON.parse(readFileSync(path, "utf8"));
  } catch {
    return undefined;
  }
  if (!isMapping(value) || value.kind !== KIND) {
    throw new InputError(`${path} is not the manifest of a sweep. Choose another folder.`);
  }
  if (value.version !== VERSION) {
    throw new InputError(
      `${path} has version ${value.version}, and this Cachefed reads version ${VERSION}. Upgrade it, or choose another folder.`,
    );
  }
  return schema.safeParse(value).data;
}
