// The files in version-1/ were written by the first release. Add a folder for a new version; never write these again.
import { createHash } from "node:crypto";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { cli } from "../support/cli.js";
import { scratch } from "../support/scratch.js";

function copyOfStored() {
  const folder = scratch();
  cpSync(join(import.meta.dirname, "version-1"), folder, { recursive: true });
  return folder;
}

test("a run that the first release left unfinished ends in the totals that it would have had", async () => {
  const folder = copyOfStored();
  // The record names its scenario by a full path, under a checksum.
  const record = join(folder, "unfinished/checkpoints/run.yaml");
  const text = readFileSync(record, "utf8").replaceAll("FOLDER", folder);
  writeFileSync(record, `# sha256 ${createHash("sha256").update(text).digest("hex")}\n${text}`);

  expect(await cli("run", "--resume", join(folder, "unfinished"))).toMatchObject({ code: 0 });
  const read = (path) => JSON.parse(readFileSync(join(folder, path), "utf8"));
  expect(read("unfinished/results.json").totals).toMatchObject(read("totals.json"));
});

test("a sweep of the first release merges into the tables that it had, without a new run", async () => {
  const folder = copyOfStored();
  expect(await cli("merge", join(folder, "sweep"), "--out", join(folder, "merged"))).toMatchObject({ code: 0 });
  for (const table of ["runs.csv", "summary.csv"]) {
    const rowsIn = (sweep) => parse(readFileSync(join(folder, sweep, table)), { columns: true });
    expect(rowsIn("sweep").length).toBeGreaterThanOrEqual(2);
    expect(rowsIn("merged")).toMatchObject(rowsIn("sweep"));
  }
});
