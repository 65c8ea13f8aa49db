import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../../shared/base/errors.js";
import { collect, type SweepTables } from "../sweep/collect.js";
import { commonManifest } from "../sweep/gather.js";
import { runsOf } from "../sweep/grid.js";
import { MANIFEST_FILE, type Manifest } from "../sweep/manifest.js";
import { RUNS_FOLDER, RunStore } from "../sweep/store.js";

export interface Sweep {
  manifest: Manifest;
  tables: SweepTables;
}

const listed = (folder: string): string[] => (existsSync(folder) ? readdirSync(folder).sort() : []);

/** The folder itself, or the only sweep of a reproduction's folder. */
function sweepIn(folder: string): string {
  if (existsSync(join(folder, MANIFEST_FILE))) return folder;
  const inside = [join(folder, "sweeps"), folder]
    .flatMap((parent) => listed(parent).map((name) => join(parent, name)))
    .filter((each) => existsSync(join(each, MANIFEST_FILE)));
  if (inside.length === 1) return inside[0]!;
  const plot = listed(join(folder, "plots")).find((name) => name.endsWith(".svg"));
  const ofReport = plot && `a plot of its report, such as ${join(folder, "plots", plot)}`;
  if (inside.length > 1)
    throw new InputError(
      `${folder} holds several sweeps. Name one of these${ofReport ? `, or ${ofReport}` : ""}:\n  ${inside.join("\n  ")}`,
    );
  if (ofReport) throw new InputError(`${folder} holds no sweep. Name ${ofReport}.`);
  return folder;
}

/** Reads a sweep's finished runs, and changes nothing in its folder. */
export function openSweep(given: string): Sweep {
  const folder = sweepIn(given);
  const manifest = commonManifest([folder]);
  const tables = collect(manifest, runsOf(manifest), new RunStore(folder), new Map());
  if (tables.runs.length === 0)
    throw new InputError(
      `${join(folder, RUNS_FOLDER)} holds no finished run of this sweep. Run the sweep, or copy its whole folder.`,
    );
  return { manifest, tables };
}
