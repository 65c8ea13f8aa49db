import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll } from "vitest";

const root = mkdtempSync(join(tmpdir(), "cachefed-test-"));
afterAll(() => rmSync(root, { recursive: true, force: true }));

/** A new folder with these files in it, which goes when the test file is done. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(root, "case-"));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export function scratchFile(name, content) {
  return join(scratch({ [name]: content }), name);
}

/** The `demand` for requests given as "seconds router object [size]". */
export function trace(...requests) {
  const header = requests.some((request) => request.split(" ").length > 3)
    ? "time,router,object,size"
    : "time,router,object";
  return {
    trace: scratchFile("requests.csv", [header, ...requests.map((row) => row.replaceAll(" ", ","))].join("\n")),
  };
}
